package solver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Validate fills in the validation of a result that has none, such as one from a [Factorization].
func Validate(ctx context.Context, g *Graph, o Options, result *Result) error {
	teleport, err := o.checkFor(g)
	if err != nil {
		return err
	}
	return validate(ctx, g, o, teleport, result)
}

// validate checks a result by textbook power iteration. It shares no arithmetic
// with the methods, on purpose: a fault in them cannot hide here too.
func validate(ctx context.Context, g *Graph, o Options, teleport []float64, result *Result) error {
	if o.SkipValidation {
		return nil
	}
	n := g.Pages()
	x, next, sent := make([]float64, n), make([]float64, n), make([]float64, n)
	floats.AddConst(1/float64(n), x)
	check, bound := Validation{}, math.Inf(1)
	for limit := min(max(200, passesWithin(2e9, g)), 10_000); check.Iterations < limit && !check.Converged; {
		if err := ctx.Err(); err != nil {
			return err
		}
		spread(g, o.Damping, x, sent, next)
		floats.AddScaled(next, 1-floats.SumCompensated(next), teleport)
		step := floats.Distance(next, x, 1)
		check.Iterations++
		if o.Damping < 1 {
			// Plain sums round more than the methods' sums do.
			bound = 2 * (step + 1e-13) / (1 - o.Damping)
			check.Converged = 2*step/(1-o.Damping) <= o.goal() || step < 1e-15
		} else {
			// Half steps settle on a periodic graph too.
			floats.Add(next, x)
			floats.Scale(0.5, next)
			check.Converged = step <= o.goal()
		}
		x, next = next, x
	}
	check.Difference = floats.Distance(x, result.Ranks, 1)
	allowed := bound + result.ErrorBound
	if o.Damping == 1 && check.Converged && result.Converged {
		allowed = math.Sqrt(o.goal()) // no bound exists; two settled iterations should be close
	}
	check.Agrees = check.Difference <= allowed
	result.Validation = &check
	return nil
}

// spread sets next to what each page gets by links. It uses sent as working space.
func spread(g *Graph, damping float64, x, sent, next []float64) {
	if g.Weights != nil {
		for page := range next {
			sum := 0.0
			for link := g.Offsets[page]; link < g.Offsets[page+1]; link++ {
				sum += g.Weights[link] * x[g.Sources[link]]
			}
			next[page] = damping * sum
		}
		return
	}
	for page, shares := range g.Shares {
		sent[page] = damping * x[page] / float64(max(1, shares))
	}
	for page := range next {
		sum := 0.0
		for _, source := range g.Into(page) {
			sum += sent[source]
		}
		next[page] = sum
	}
}
