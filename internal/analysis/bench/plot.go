package bench

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/siterank/siterank/internal/analysis/chart"
	"github.com/siterank/siterank/solver"
)

// Plot draws time against damping, and error against iteration at the highest damping.
func (b *Bench) Plot(ctx context.Context, w io.Writer, format string, rows []Row) error {
	total, err := b.timePlot("Total solver time", rows, func(m *Measurement) float64 { return m.TotalSeconds })
	if err != nil {
		return err
	}
	tail, err := b.timePlot("Wait after the last page", rows, func(m *Measurement) float64 { return m.TailSeconds })
	if err != nil {
		return err
	}
	convergence, err := b.errorPlot(ctx, slices.Max(b.Dampings))
	if err != nil {
		return err
	}
	return chart.Write(w, format, [][]*plot.Plot{{total, tail, convergence}}, 5*vg.Inch, 5*vg.Inch)
}

// Both axes hold logarithms, with ticks that show the values.
func newPlot(title, x, y string) *plot.Plot {
	p := chart.New(title, x, y)
	p.Y.Tick.Marker = chart.Decades
	return p
}

func addLine(p *plot.Plot, method solver.Method, points plotter.XYs, marked bool) error {
	if len(points) == 0 {
		return nil
	}
	line, marks, err := plotter.NewLinePoints(points)
	if err != nil {
		return err
	}
	style := slices.Index(Methods(), method)
	line.Color, line.Width = chart.Color(style), vg.Points(1.5)
	marks.Color, marks.Shape = line.Color, plotutil.Shape(style)
	p.Add(line)
	if marked {
		p.Add(marks)
		p.Legend.Add(string(method), line, marks)
	} else {
		p.Legend.Add(string(method), line)
	}
	p.Y.Min, p.Y.Max = math.Floor(p.Y.Min), math.Ceil(p.Y.Max)
	return nil
}

func (b *Bench) timePlot(title string, rows []Row, seconds func(*Measurement) float64) (*plot.Plot, error) {
	p := newPlot(title, "damping", "seconds")
	place := func(damping float64) float64 { return -math.Log10(1 - damping) }
	var ticks plot.ConstantTicks
	for _, damping := range b.Dampings {
		ticks = append(ticks, plot.Tick{Value: place(damping), Label: fmt.Sprint(damping)})
	}
	for _, method := range b.Methods {
		var points plotter.XYs
		for _, row := range rows {
			if row.Method == method && row.Measurement != nil {
				points = append(points, plotter.XY{X: place(row.Damping), Y: math.Log10(max(seconds(row.Measurement), 1e-7))})
			}
		}
		slices.SortFunc(points, func(a, b plotter.XY) int { return int(math.Copysign(1, a.X-b.X)) })
		if err := addLine(p, method, points, true); err != nil {
			return nil, err
		}
	}
	p.X.Tick.Marker = ticks
	p.X.Max += 0.35 * (p.X.Max - p.X.Min) // room for the legend
	return p, nil
}

func (b *Bench) errorPlot(ctx context.Context, damping float64) (*plot.Plot, error) {
	const mostIterations = 500
	p := newPlot(fmt.Sprint("Error at damping ", damping), "iteration (passes over the links)", "L1 error")
	truth, err := b.truth(ctx, damping)
	if err != nil {
		return nil, err
	}
	for _, method := range []solver.Method{solver.Power, solver.GaussSeidel, solver.Krylov} {
		var points plotter.XYs
		o := b.options(method, damping)
		o.OnIteration = func(iteration int, ranks []float64) {
			if distance := floats.Distance(ranks, truth, 1); iteration <= mostIterations && !math.IsNaN(distance) {
				points = append(points, plotter.XY{X: float64(iteration), Y: math.Log10(max(distance, 1e-16))})
			}
		}
		if method == solver.Power { // the others' cap counts by component
			o.MaxIterations = mostIterations
		}
		if _, err := solver.Solve(ctx, b.graph, o); err != nil {
			return nil, err
		}
		if err := addLine(p, method, points, false); err != nil {
			return nil, err
		}
	}
	p.Y.Max += 0.2 * (p.Y.Max - p.Y.Min) // This leaves room for the legend above a curve that hardly falls.
	return p, nil
}
