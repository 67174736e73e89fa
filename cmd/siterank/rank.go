package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/analysis/chart"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/text/tabular"
	"github.com/siterank/siterank/solver"
)

type rankFlags struct {
	*analysisFlags
	algorithms               []string
	trusted, query, deadEnds string
	plot                     string
	iterations               int
	trace                    bool
}

func (a *app) rankCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "rank SOURCE",
		Short: "Rank a graph file or a saved run",
		Example: `  siterank rank latest --damping 0.99
  siterank rank links.tsv.gz --algorithm pagerank,authority,indegree
  siterank rank all_inlinks.xlsx --teleport Pages.csv --teleport-column Clicks
  siterank rank karate.gml --algorithm all --plot scores.png
  echo 'A: B C; B: C; C: A' | siterank rank - --trace`,
		Args: takes("a graph file or a run"),
	}
	r, flags := &rankFlags{analysisFlags: a.addAnalysisFlags(command)}, command.Flags()
	flags.StringSliceVar(&r.algorithms, "algorithm", nil, "`list` of pagerank, authority, hub, indegree, trustrank, spam-mass (default pagerank)")
	flags.StringVar(&r.trusted, "trusted", "", "TrustRank's seeds: a page list `file` or a URL pattern (default a run's start page)")
	flags.StringVar(&r.query, "query", "", "run HITS on the pages whose title or URL has this `text`, and their neighbours")
	flags.StringVar(&r.deadEnds, "dead-ends", "teleport", "teleport, or prune and restore them")
	flags.BoolVar(&r.trace, "trace", false, "print each iteration on standard error")
	settings.IntVar(flags, &r.iterations, "iterations", 0, "take exactly `N` steps of power iteration, and show that vector")
	flags.StringVar(&r.plot, "plot", "", "draw the scores by page and the residual by iteration, into this .png, .svg or .pdf `file`")
	command.RunE = func(_ *cobra.Command, args []string) error { return r.run(args[0]) }
	return command
}

func (r *rankFlags) run(name string) error {
	ctx := r.command.Context()
	options, err := r.rankOptions()
	if err != nil {
		return err
	}
	algorithms, err := r.chosenAlgorithms()
	if err != nil {
		return err
	}
	s, err := r.subject(name)
	if err != nil {
		return err
	}
	comparison, err := r.comparison(s, algorithms)
	if err != nil {
		return err
	}
	var steps []ranking.Step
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
	if r.plot != "" {
		plotted := *shown
		plotted.Pages = run.Only(r.output.shown, shown.Pages, func(p ranking.Page) string { return p.URL })
		plot, err := s.Plot(ctx, &plotted, comparison, options)
		if err == nil {
			format, _ := chart.Format(r.plot) // It has been checked.
			err = r.writeNamed("plot", r.plot, func(w io.Writer) error { return plot.Write(w, format) })
		}
		if err != nil {
			return err
		}
	}
	return r.printRanking(r.output, shown)
}

// rankOptions also finds what is wrong with the flags, before a large file is read.
func (r *rankFlags) rankOptions() (analysis.RankOptions, error) {
	options := analysis.RankOptions{Prune: r.deadEnds == "prune"}
	if r.deadEnds != "teleport" && r.deadEnds != "prune" {
		return options, usagef("dead-ends %q is unknown: use teleport or prune", r.deadEnds)
	}
	if _, err := chart.Format(r.plot); r.plot != "" && err != nil {
		return options, usage(err)
	}
	flags := r.command.Flags()
	switch method := r.given.Solve.Method; {
	case !flags.Changed("iterations"):
		return options, nil
	case r.iterations < 0:
		return options, usagef("iterations %d is negative: use 0 or more", r.iterations)
	case method != solver.Power && method != solver.Auto:
		return options, usagef("--iterations counts steps of power iteration: leave out --method %s", method)
	case flags.Changed("max-iterations"):
		return options, usagef("give --iterations or --max-iterations, not both")
	}
	options.Iterations = &r.iterations
	return options, flags.Set("method", string(solver.Power))
}

func (r *rankFlags) chosenAlgorithms() ([]string, error) {
	switch {
	case r.query != "":
		return analysis.ParseAlgorithms(append(r.algorithms, "hits"))
	case r.trusted != "" && r.algorithms == nil:
		return []string{analysis.PageRank, analysis.TrustRank, analysis.SpamMass}, nil
	}
	return analysis.ParseAlgorithms(r.algorithms)
}

func (r *rankFlags) comparison(s *analysis.Subject, algorithms []string) (c analysis.Comparison, err error) {
	c = analysis.Comparison{Algorithms: algorithms, Top: cmp.Or(max(0, int(r.output.top)), 30), Query: r.query}
	if r.plot == "" {
		c.Rows = r.output.rows()
	}
	wantsAll := slices.ContainsFunc(r.algorithms, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), "all") })
	switch {
	case r.trusted != "":
		list := analysis.ListOptions{IsSet: true}
		if !exists(r.teleport) {
			list.Column = r.list.Column
		}
		c.Trusted, err = s.Weights(r.trusted, list)
	case wantsAll && s.Site == nil:
		c.Algorithms = analysis.WithoutTrust(algorithms)
		r.note("note", "trustrank and spam-mass are left out, as a graph file has no start page to trust: name some pages with --trusted")
	}
	return c, err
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
