package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/text/tabular"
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
		format, err := exportFormat(*name, *path)
		if err != nil {
			return err
		}
		if format == layers.CSR && *path == "" && isTerminal(a.stdout) {
			return usagef("a CSR file is binary: name a file with -o")
		}
		source.read.TempDir = tempFolderFor(*path)
		r, err := source.open(args[0])
		if err != nil {
			return err
		}
		if format != layers.CSR {
			a.noteLosses(r.Graph, format)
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

// tempFolderFor prefers the output's folder. The system's own is often in memory, and that disk has to hold the links anyway.
func tempFolderFor(output string) string {
	info, err := os.Stat(output)
	isFile := output != "" && output != "-" && (err != nil || info.Mode().IsRegular())
	if !isFile || os.Getenv("TMPDIR") != "" {
		return os.TempDir()
	}
	return filepath.Dir(output)
}

// lackingFormats are the endings that promise something which export cannot write.
var lackingFormats = strings.Fields(`.gml .net .paj .gexf .gdf .xgmml .sif .mtx .mm .json .jsonl .ndjson .cyjs .xml .html .htm .yaml .yml
	.xlsx .xls .ods .parquet .feather .arrow .npy .npz .mat .pkl .pickle .gpickle .h5 .db .sqlite .sql .png .svg .pdf .jpg .jpeg
	.zip .tar .tgz .bz2 .xz .zst .7z`)

func exportFormat(name, path string) (layers.Format, error) {
	ending := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	if name == "" && slices.Contains(lackingFormats, ending) {
		return "", usagef("a %s file cannot be written: name a .tsv, .csv, .graphml, .dot or .csr file, or give --format", ending)
	}
	format := cmp.Or(layers.Format(name), layers.FormatOf(path), layers.Edges)
	if !slices.Contains([]layers.Format{layers.Edges, layers.CSV, layers.GraphML, layers.DOT, layers.CSR}, format) {
		return "", usagef("format %q cannot be exported: use edges, csv, graphml, dot or csr", format)
	}
	return format, nil
}

// noteLosses says where a text format will not read back as the graph is.
func (a *app) noteLosses(g *layers.Graph, format layers.Format) {
	isEdgeList := format == layers.Edges || format == layers.CSV
	const lost = "lost shares, doubled links or teleport targets"
	switch {
	case isEdgeList && (!isPlain(g) || hasLonePages(g)):
		a.note("note", "an edge list cannot hold this graph's lone pages, "+lost+", so it ranks differently; CSR keeps them")
	case !isPlain(g):
		a.note("note", "this format cannot hold this graph's "+lost+", so it ranks differently; CSR keeps them")
	}
	if g.Weights != nil {
		a.note("note", "each link's weight is its part of its page's rank: read the file back with --weighted")
	}
	if at := slices.IndexFunc(g.Names, func(name string) bool { return tabular.Multiline(name) != name }); at >= 0 {
		a.note("note", fmt.Sprintf("control codes in names such as %q are replaced; CSR keeps them", g.Names[at]))
	}
}

// isPlain reports that each share of each page goes to another target, and that all pages get teleports.
func isPlain(g *layers.Graph) bool {
	if g.Teleport != nil && slices.Min(g.Teleport) == 0 {
		return false
	}
	unused := slices.Clone(g.Shares)
	lastTarget := make([]int, g.Pages()) // by source, plus one
	for page := range g.Pages() {
		for _, source := range g.Into(page) {
			if lastTarget[source] != page+1 {
				lastTarget[source] = page + 1
				unused[source]--
			}
		}
	}
	return slices.Max(unused) == 0
}

func hasLonePages(g *layers.Graph) bool {
	for page, shares := range g.Shares {
		if shares == 0 && len(g.Into(page)) == 0 {
			return true
		}
	}
	return false
}
