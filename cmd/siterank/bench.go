package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/analysis/bench"
	"github.com/siterank/siterank/internal/analysis/chart"
	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/solver"
)

type benchFlags struct {
	*sourceFlags
	plan    bench.Plan
	methods []string
	plot    string
}

func (a *app) benchCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "bench SOURCE|URL",
		Short: "Compare algebraic with iterative timing",
		Long: `Replay a graph breadth first to every method at several dampings. A URL is crawled
once, without saving, and replayed at the pace at which it arrived.`,
		Example: `  siterank bench latest --plot timing.png
  siterank bench links.tsv --pace 0 --dampings 0.85,0.99 --methods factored,krylov`,
		Args: takes("a graph file, a run or a URL"),
	}
	o, given, flags := a.outputFlags(command), settings.Default(), command.Flags()
	given.CrawlFlags(flags)
	given.AccuracyFlags(flags)
	b := &benchFlags{sourceFlags: a.addSourceFlags(command, given)}
	for _, method := range bench.Methods() {
		b.methods = append(b.methods, string(method))
	}
	flags.StringSliceVar(&b.methods, "methods", b.methods, "`list` of methods to time")
	flags.Float64SliceVar(&b.plan.Dampings, "dampings", []float64{0.85, 0.99, 0.999}, "`list` of dampings")
	flags.Lookup("dampings").DefValue = "0.85,0.99,0.999"
	settings.IntVar(flags, &b.plan.Repeats, "repeats", 3, "runs to take the median of")
	flags.Float64Var(&b.plan.Pace, "pace", 500, "pages a second at which the graph arrives; 0 gives it all at once")
	flags.BoolVar(&b.plan.RealTime, "real-time", false, "wait for each block, instead of skipping the solver's idle time")
	flags.StringVar(&b.plot, "plot", "", "draw the results into a .png, .svg or .pdf `file`")
	flags.Bool("no-save", true, "a benchmark never saves")
	_ = flags.MarkHidden("no-save") // it was just defined
	acceptAliases(flags, map[string]string{"damping": "dampings", "method": "methods", "repeat": "repeats"})
	command.RunE = func(_ *cobra.Command, args []string) error { return b.run(args[0], o) }
	return command
}

func (b *benchFlags) run(name string, o *output) error {
	ctx := b.command.Context()
	b.plan.Options = b.given.Solve
	for _, method := range b.methods {
		b.plan.Methods = append(b.plan.Methods, solver.Method(method))
	}
	plotFormat, err := chart.Format(b.plot)
	if b.plot == "" {
		err = nil
	}
	if err := errors.Join(err, b.plan.Check()); err != nil {
		return usage(err)
	}
	r, err := b.graph(name)
	if err != nil {
		return err
	}
	prepared := bench.New(r.Graph, b.plan)
	rows, err := prepared.Run(ctx, func(row bench.Row) { fmt.Fprintf(b.stderr, "measured %s at %v\n", row.Method, row.Damping) })
	if err := errors.Join(err, b.print(o, r, rows)); err != nil || b.plot == "" {
		return err
	}
	return b.writeFile(b.plot, func(w io.Writer) error { return prepared.Plot(ctx, w, plotFormat, rows) })
}

func (b *benchFlags) graph(name string) (*run.Run, error) {
	if _, err := os.Stat(name); err == nil || !strings.Contains(name, "://") {
		return b.open(name)
	}
	b.given.Crawl.URL = name
	c := &crawlFlags{app: b.app, noSave: true}
	c.job.Settings = b.given
	out, err := c.crawl(b.command.Context(), job.Do)
	if err == nil && !b.command.Flags().Changed("pace") {
		b.plan.Pace = max(0.01, float64(out.Run.Graph.Pages())/out.Run.Summary.CrawlSeconds)
	}
	return out.Run, err
}
