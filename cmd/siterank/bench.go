package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/bench"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/ranking"
	"github.com/siterank/siterank/internal/settings"
	"github.com/siterank/siterank/internal/tabular"
	"github.com/siterank/siterank/solver"
)

type benching struct {
	*sourcing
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
	b := &benching{sourcing: a.sourceFlags(command, given)}
	for _, method := range bench.Methods() {
		b.methods = append(b.methods, string(method))
	}
	flags.StringSliceVar(&b.methods, "methods", b.methods, "`list` of methods to time")
	flags.Float64SliceVar(&b.plan.Dampings, "dampings", []float64{0.85, 0.99, 0.999}, "`list` of dampings")
	flags.Lookup("dampings").DefValue = "0.85,0.99,0.999"
	flags.IntVar(&b.plan.Repeats, "repeats", 3, "runs to take the median of")
	flags.Float64Var(&b.plan.Pace, "pace", 500, "pages a second at which the graph arrives; 0 gives it all at once")
	flags.BoolVar(&b.plan.RealTime, "real-time", false, "wait for each block, instead of skipping the solver's idle time")
	flags.StringVar(&b.plot, "plot", "", "draw the results into a .png, .svg or .pdf `file`")
	flags.Bool("no-save", true, "a benchmark never saves")
	_ = flags.MarkHidden("no-save") // it was just defined
	acceptAliases(flags, map[string]string{"damping": "dampings", "method": "methods", "repeat": "repeats"})
	command.RunE = func(_ *cobra.Command, args []string) error { return b.run(args[0], o) }
	return command
}

func (b *benching) run(name string, o *output) error {
	ctx := b.command.Context()
	b.plan.Options = b.given.Solve
	for _, method := range b.methods {
		b.plan.Methods = append(b.plan.Methods, solver.Method(method))
	}
	plotFormat, err := bench.PlotFormat(b.plot)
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

func (b *benching) graph(name string) (*pipeline.Result, error) {
	if _, err := os.Stat(name); err == nil || !strings.Contains(name, "://") {
		return b.open(name)
	}
	b.given.Crawl.URL = name
	r, err := (&crawling{app: b.app, settings: b.given, noSave: true}).crawl(b.command.Context())
	if err == nil && !b.command.Flags().Changed("pace") {
		b.plan.Pace = max(0.01, float64(r.Graph.Pages())/r.Summary.CrawlSeconds)
	}
	return r, err
}

func (b *benching) print(o *output, r *pipeline.Result, rows []bench.Row) error {
	rows = ranking.Top(rows, max(0, int(o.top)))
	switch o.format {
	case formatJSON:
		return tabular.WriteJSON(o, struct {
			Pages   int         `json:"page_count"`
			Links   int         `json:"link_count"`
			Pace    float64     `json:"pace"`
			Repeats int         `json:"repeats"`
			Results []bench.Row `json:"results"`
		}{r.Graph.Pages(), len(r.Graph.Sources), b.plan.Pace, b.plan.Repeats, ranking.NonNil(rows)})
	case formatCSV:
		return tabular.WriteCSV(o, benchCSVColumns, rows)
	}
	if err := tabular.WriteText(o, benchTableColumns, rows); err != nil {
		return err
	}
	fmt.Fprintln(o)
	o.fact("Graph", "%s, %s", count(r.Graph.Pages(), "page"), count(len(r.Graph.Sources), "link"))
	if b.plan.Pace > 0 {
		o.fact("Replay", "breadth first at %.5g pages a second; WAIT is the time after the last page", b.plan.Pace)
	}
	o.fact("Times", "medians of %s", count(b.plan.Repeats, "run"))
	return nil
}

// measured is a column that stays empty in a skipped row.
func measured(name string, cell func(*bench.Measurement) string) tabular.Column[bench.Row] {
	return tabular.Figure(name, func(row bench.Row) string {
		if row.Measurement == nil {
			return ""
		}
		return cell(row.Measurement)
	})
}

var benchTableColumns = []tabular.Column[bench.Row]{
	tabular.Float("damping", func(r bench.Row) float64 { return r.Damping }),
	tabular.Text("method", func(r bench.Row) string { return string(r.Method) }),
	measured("total", func(m *bench.Measurement) string { return seconds(m.TotalSeconds) }),
	measured("wait", func(m *bench.Measurement) string { return seconds(m.TailSeconds) }),
	measured("iterations", func(m *bench.Measurement) string {
		if m.Iterations == 0 {
			return ""
		}
		return strconv.Itoa(m.Iterations)
	}),
	measured("memory", func(m *bench.Measurement) string { return humanize.IBytes(uint64(m.MemoryBytes)) }),
	measured("error", func(m *bench.Measurement) string { return fmt.Sprintf("%.1e", m.Error) }),
	tabular.Text("note", func(r bench.Row) string {
		switch {
		case r.Measurement == nil:
			return "skipped: " + r.Skipped
		case !r.Converged:
			return "did not converge"
		case r.Used != r.Method:
			return "used " + string(r.Used)
		}
		return ""
	}),
}

var benchCSVColumns = []tabular.Column[bench.Row]{
	benchTableColumns[1], benchTableColumns[0],
	measured("used", func(m *bench.Measurement) string { return string(m.Used) }),
	measured("total_seconds", func(m *bench.Measurement) string { return fmt.Sprint(m.TotalSeconds) }),
	measured("tail_seconds", func(m *bench.Measurement) string { return fmt.Sprint(m.TailSeconds) }),
	measured("iterations", func(m *bench.Measurement) string { return fmt.Sprint(m.Iterations) }),
	measured("memory_bytes", func(m *bench.Measurement) string { return fmt.Sprint(m.MemoryBytes) }),
	measured("error", func(m *bench.Measurement) string { return fmt.Sprint(m.Error) }),
	measured("converged", func(m *bench.Measurement) string { return fmt.Sprint(m.Converged) }),
	tabular.Text("skipped", func(r bench.Row) string { return r.Skipped }),
}
