// Package bench times the solver's methods against each other on one graph.
package bench

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

// Gonum names the outside baseline, gonum's PageRankSparse.
const Gonum solver.Method = "gonum"

// Methods lists all that can be timed.
func Methods() []solver.Method { return append(solver.Methods(), Gonum) }

// Plan says what to measure.
type Plan struct {
	Methods  []solver.Method
	Dampings []float64
	Repeats  int
	// Pace is the pages a second at which the graph arrives; 0 gives it at once.
	Pace float64
	// RealTime waits for each block. Otherwise the clock skips the time in which
	// the solver would be idle.
	RealTime bool
	// Options give the accuracy and the limits.
	Options solver.Options
}

// Row is one method at one damping. Times are medians.
type Row struct {
	Method  solver.Method `json:"method"`
	Damping float64       `json:"damping"`
	// Skipped says why there is no measurement.
	Skipped string `json:"skipped,omitempty"`
	*Measurement
}

// Measurement is the outcome of a solve.
type Measurement struct {
	// Used is the method that auto ended on.
	Used         solver.Method `json:"used"`
	TotalSeconds float64       `json:"total_seconds"`
	TailSeconds  float64       `json:"tail_seconds"`
	Iterations   int           `json:"iterations"`
	MemoryBytes  int64         `json:"memory_bytes"`
	// Error is the L1 distance to a solve at the rounding floor.
	Error float64 `json:"error"`
	// ErrorBound is null for the baseline, which gives none.
	ErrorBound *float64 `json:"error_bound"`
	Converged  bool     `json:"converged"`
}

// Check reports the first part of the plan that is out of range.
func (p *Plan) Check() error {
	for _, method := range p.Methods {
		if !slices.Contains(Methods(), method) {
			return fmt.Errorf("method %q is unknown: use some of %v", method, Methods())
		}
	}
	for _, damping := range p.Dampings {
		if !(damping >= 0 && damping < 1) {
			return fmt.Errorf("damping %v is out of range: use numbers from 0 to below 1, such as 0.85,0.99", damping)
		}
	}
	switch {
	case len(p.Methods) == 0 || len(p.Dampings) == 0:
		return fmt.Errorf("nothing to measure: give a method and a damping")
	case p.Repeats < 1:
		return fmt.Errorf("repeats %d is out of range: use 1 or more", p.Repeats)
	case !(p.Pace == 0 || p.Pace >= 0.01) || math.IsInf(p.Pace, 0):
		return fmt.Errorf("pace %v is out of range: use pages a second, or 0 for all at once", p.Pace)
	}
	return p.Options.Check()
}

// Bench is a graph made ready for timing.
type Bench struct {
	Plan
	graph  *solver.Graph // in breadth-first order
	blocks []solver.Block

	baselineStuck bool
}

// New cuts the graph into the blocks that a crawl of it would give.
func New(g *layers.Graph, plan Plan) *Bench {
	blocks := crawlOrder(g)
	plan.Options.SkipValidation = true
	return &Bench{Plan: plan, graph: solver.Join(blocks), blocks: blocks}
}

// Run measures every method at every damping, and tells of each row as it is done.
func (b *Bench) Run(ctx context.Context, done func(Row)) ([]Row, error) {
	var rows []Row
	for _, method := range b.Methods {
		for _, damping := range b.Dampings {
			rows = append(rows, Row{Method: method, Damping: damping})
		}
	}
	// The baseline goes last: if it has to be left running, it disturbs no other figure.
	slices.SortStableFunc(rows, func(x, y Row) int { return slices.Index(Methods(), x.Method) - slices.Index(Methods(), y.Method) })
	truths := map[float64][]float64{}
	for i, row := range rows {
		var err error
		if truths[row.Damping] == nil {
			truths[row.Damping], err = b.truth(ctx, row.Damping)
		}
		if err == nil {
			rows[i], err = b.measure(ctx, b.options(row.Method, row.Damping), truths[row.Damping])
		}
		if err != nil {
			return rows[:i], err
		}
		done(rows[i])
	}
	slices.SortStableFunc(rows, func(x, y Row) int { return cmp.Compare(x.Damping, y.Damping) })
	return rows, nil
}

func (b *Bench) options(method solver.Method, damping float64) solver.Options {
	o := b.Options
	o.Method, o.Damping = method, damping
	return o
}

func (b *Bench) truth(ctx context.Context, damping float64) ([]float64, error) {
	o := solver.DefaultOptions()
	o.Damping, o.Tolerance, o.SkipValidation = damping, math.SmallestNonzeroFloat64, true
	result, err := solver.Solve(ctx, b.graph, o)
	if err != nil {
		return nil, err
	}
	return result.Ranks, nil
}

func (b *Bench) measure(ctx context.Context, o solver.Options, truth []float64) (Row, error) {
	row := Row{Method: o.Method, Damping: o.Damping}
	var totals, tails []time.Duration
	var result *solver.Result
	for range b.Repeats {
		var tail time.Duration
		var err error
		if result, tail, row.Skipped, err = b.once(ctx, o); err != nil || row.Skipped != "" {
			return row, err
		}
		totals, tails = append(totals, result.Busy), append(tails, tail)
	}
	row.Measurement = &Measurement{
		Used: result.Method, TotalSeconds: median(totals), TailSeconds: median(tails), Iterations: result.Iterations,
		MemoryBytes: result.Memory, Error: floats.Distance(result.Ranks, truth, 1), Converged: result.Converged,
	}
	if o.Method == Gonum {
		row.Converged = row.Error <= result.Tolerance
	} else {
		row.ErrorBound = &result.ErrorBound
	}
	return row, nil
}

func (b *Bench) once(ctx context.Context, o solver.Options) (result *solver.Result, tail time.Duration, skipped string, err error) {
	switch {
	case o.Method == Gonum:
		result, skipped, err = b.baseline(ctx, o)
	case o.Method == solver.Frobenius && 8*int64(b.graph.Pages())*int64(b.graph.Pages()) > o.MaxMemory:
		skipped = fmt.Sprintf("an explicit inverse of %d pages does not fit max-memory", b.graph.Pages())
	case b.Pace == 0:
		result, err = solver.Solve(ctx, b.graph, o)
	default:
		result, tail, err = b.replay(ctx, o)
	}
	if result == nil || err != nil {
		return nil, 0, skipped, err
	}
	if o.Method == Gonum || b.Pace == 0 {
		tail = result.Busy
	}
	if o.Method != solver.Auto && result.Method != o.Method {
		skipped = result.Reason
	}
	return result, tail, skipped, nil
}

func median(times []time.Duration) float64 {
	slices.Sort(times)
	return (times[(len(times)-1)/2] + times[len(times)/2]).Seconds() / 2
}
