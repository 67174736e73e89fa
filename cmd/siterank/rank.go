package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/text/tabular"
)

type rankFlags struct {
	*analysisFlags
	algorithms               []string
	trusted, query, deadEnds string
	trace                    bool
}

func (a *app) rankCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "rank SOURCE",
		Short: "Rank a graph file or a saved run",
		Example: `  siterank rank latest --damping 0.99
  siterank rank links.tsv.gz --algorithm pagerank,authority,indegree
  echo 'A: B C; B: C; C: A' | siterank rank - --trace`,
		Args: takes("a graph file or a run"),
	}
	r, flags := &rankFlags{analysisFlags: a.addAnalysisFlags(command)}, command.Flags()
	flags.StringSliceVar(&r.algorithms, "algorithm", nil, "`list` of pagerank, authority, hub, indegree, trustrank, spam-mass (default pagerank)")
	flags.StringVar(&r.trusted, "trusted", "", "TrustRank's seeds: a page list `file` or a URL pattern (default a run's start page)")
	flags.StringVar(&r.query, "query", "", "run HITS on the pages whose title or URL has this `text`, and their neighbours")
	flags.StringVar(&r.deadEnds, "dead-ends", "teleport", "teleport, or prune and restore them")
	flags.BoolVar(&r.trace, "trace", false, "print each iteration on standard error")
	command.RunE = func(_ *cobra.Command, args []string) error { return r.run(args[0]) }
	return command
}

func (r *rankFlags) run(name string) error {
	ctx := r.command.Context()
	if r.deadEnds != "teleport" && r.deadEnds != "prune" {
		return usagef("dead-ends %q is unknown: use teleport or prune", r.deadEnds)
	}
	if r.query != "" {
		r.algorithms = append(r.algorithms, "hits")
	} else if r.trusted != "" && r.algorithms == nil {
		r.algorithms = []string{analysis.PageRank, analysis.TrustRank, analysis.SpamMass}
	}
	algorithms, err := analysis.ParseAlgorithms(r.algorithms)
	if err != nil {
		return err
	}
	s, err := r.subject(name)
	if err != nil {
		return err
	}
	comparison := analysis.Comparison{Algorithms: algorithms, Top: cmp.Or(max(0, int(r.output.top)), 30), Query: r.query}
	if r.trusted != "" {
		if comparison.Trusted, err = s.Weights(r.trusted); err != nil {
			return err
		}
	}
	var steps []ranking.Step
	options := analysis.RankOptions{Prune: r.deadEnds == "prune"}
	if r.trace {
		options.OnStep = func(step ranking.Step) {
			steps = append(steps, step)
			r.printStep(step)
		}
	}
	if err := s.Rank(ctx, options); err != nil {
		return err
	}
	shown, err := s.Compare(ctx, comparison)
	if err != nil {
		return err
	}
	shown.Trace = steps
	return r.printRanking(r.output, shown)
}

func (r *rankFlags) printStep(step ranking.Step) {
	var line strings.Builder
	if step.Iteration == 0 {
		line.WriteString("ITERATION   CHANGE")
		for _, name := range step.Pages {
			fmt.Fprintf(&line, "  %10s", shorten(tabular.Plain(name), 10))
		}
		line.WriteString("\n")
	}
	fmt.Fprintf(&line, "%9d  %.1e", step.Iteration, step.Change)
	for _, rank := range step.Ranks {
		line.WriteString("  " + share(rank))
	}
	fmt.Fprintln(r.stderr, line.String())
}
