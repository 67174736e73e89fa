package main

import (
	"cmp"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/layers"
)

func (a *app) exportCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "export SOURCE",
		Short: "Write a run's links, or convert a graph file, as an edge list, GraphML, DOT or CSR",
		Example: `  siterank export latest > links.tsv
  siterank export 12 -o site.graphml
  siterank export huge.tsv.gz -o huge.csr`,
		Args: takes("a run or a graph file"),
	}
	source := a.addSourceFlags(command, settings.Default())
	path := command.Flags().StringP("output", "o", "", "`file` to write (default standard output)")
	name := command.Flags().String("format", "", "edges, csv, graphml, dot or csr (default by the file's name, or else edges)")
	command.RunE = func(_ *cobra.Command, args []string) error {
		format := cmp.Or(layers.Format(*name), layers.FormatOf(*path), layers.Edges)
		if !slices.Contains([]layers.Format{layers.Edges, layers.CSV, layers.GraphML, layers.DOT, layers.CSR}, format) {
			return usagef("format %q cannot be exported: use edges, csv, graphml, dot or csr", format)
		}
		if format == layers.CSR && *path == "" && isTerminal(a.stdout) {
			return usagef("a CSR file is binary: name a file with -o")
		}
		r, err := source.open(args[0])
		if err != nil {
			return err
		}
		if (format == layers.Edges || format == layers.CSV) && !fitsAnEdgeList(r.Graph) {
			a.note("note", "an edge list cannot hold this graph's lost shares, doubled links, lone pages or teleport targets, so it ranks differently; CSR keeps them")
		}
		if (format == layers.Edges || format == layers.CSV) && r.Graph.Weights != nil {
			a.note("note", "the third column is each link's part of its page's rank: read it back with --weighted")
		}
		if r.Site != nil && r.Ranks == nil && (format == layers.GraphML || format == layers.DOT) {
			if err := r.Rerank(command.Context()); err != nil {
				return err
			}
		}
		return a.writeFile(*path, func(w io.Writer) error { return r.Graph.Write(w, format, r.Ranks) })
	}
	return command
}

func fitsAnEdgeList(g *layers.Graph) bool {
	if g.Teleport != nil && slices.Min(g.Teleport) == 0 {
		return false
	}
	outward := g.Reversed()
	for page, shares := range g.Shares {
		if len(slices.Compact(outward.Into(page))) != int(shares) || shares == 0 && len(g.Into(page)) == 0 {
			return false
		}
	}
	return true
}
