package solver

import (
	"context"
	"math"
)

// gaussSeidel sweeps until the component's residual is within its share of the
// bound. After a sweep the residual is at most the step.
func (p *part) gaussSeidel(ctx context.Context) error {
	for {
		step, size := p.sweep(p.sent, p.step)
		more, err := p.spend(ctx)
		if step <= size*p.residualGoal() {
			return err
		}
		if !more {
			p.capped = true
			return err
		}
	}
}

// sweep updates x in place, page by page, and writes each page's change to step.
// It returns the L1 norms, as ranks, of the change and of the result.
//
// The inflow is scaled to what x leaks, instead of x growing to match the inflow.
// That removes the one error that fades only as αᵏ, and makes the sweep linear in x.
func (p *part) sweep(x, step []float64) (stepNorm, size float64) {
	scale := p.leaked(x) / p.inflow
	isWeighted := p.graph.Weights != nil
	start, leak := 0, 0.0
	for i, end := range p.ends {
		terms := &p.terms[i]
		next := scale * terms.inflow
		switch row := p.sources[start:end]; {
		case isWeighted:
			next += gatherWeighted(x, row, p.weights[start:end])
		case len(row) < longRow:
			next += gather(x, row)
		default:
			next += gatherLong(x, row)
		}
		next *= terms.gain
		change := next - x[i]
		x[i], step[i], start = next, change, end
		stepNorm += math.Abs(change) * terms.toRanks
		size += next * terms.toRanks
		leak += change * p.leak[i]
	}
	return stepNorm + math.Abs(leak), size
}

// leaked returns the rank that leaves the component, summed in short runs to keep it exact.
func (p *part) leaked(x []float64) float64 {
	const run = 256
	var sum compensated
	for lo := 0; lo < len(x); lo += run {
		n := min(run, len(x)-lo)
		sum.add(kernel.Ddot(n, x[lo:], 1, p.leak[lo:], 1))
	}
	return sum.sum
}
