package main

import (
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/siterank/siterank/internal/analysis/bench"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/text/tabular"
)

func (b *benchFlags) print(o *output, r *run.Run, rows []bench.Row) error {
	rows = top.First(rows, max(0, int(o.top)))
	switch o.format {
	case formatJSON:
		return tabular.WriteJSON(o, struct {
			Pages   int         `json:"page_count"`
			Links   int         `json:"link_count"`
			Pace    float64     `json:"pace"`
			Repeats int         `json:"repeats"`
			Results []bench.Row `json:"results"`
		}{r.Graph.Pages(), len(r.Graph.Sources), b.plan.Pace, b.plan.Repeats, append([]bench.Row{}, rows...)})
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
