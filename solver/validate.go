package solver

import (
	"context"
	"math"
	"time"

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
	start := time.Now()
	n := g.Pages()
	v := &validator{Options: o, graph: g, teleport: teleport, next: make([]float64, n), sent: make([]float64, n)}
	check, err := v.fromUniform(ctx, result)
	if err != nil {
		return err
	}
	// At damping 1 a small step proves nothing, as the graph may have many fixed points.
	if !check.Converged && o.Damping < 1 {
		check = v.fromResult(result)
	}
	check.Took = time.Since(start)
	result.Validation = &check
	return nil
}

// validator is the state of the plain iteration.
type validator struct {
	Options
	graph         *Graph
	teleport      []float64
	x, next, sent []float64
}

// plainRounding is what the validator's plain sums may add to a step.
const plainRounding = 1e-13

// step moves x on by one iteration, and returns how far.
func (v *validator) step() float64 {
	spread(v.graph, v.Damping, v.x, v.sent, v.next)
	floats.AddScaled(v.next, 1-floats.SumCompensated(v.next), v.teleport)
	length := floats.Distance(v.next, v.x, 1)
	if v.Damping == 1 { // Half steps settle on a periodic graph too.
		floats.Add(v.next, v.x)
		floats.Scale(0.5, v.next)
	}
	v.x, v.next = v.next, v.x
	return length
}

// budget returns the most steps from a uniform start, and the length of step at which it has converged.
func (v *validator) budget() (steps int, goal float64) {
	if v.Damping == 1 { // There is no other check to turn to, so this one may take longer.
		return min(max(200, passesWithin(2e9, v.graph)), 10_000), v.goal()
	}
	return min(max(40, passesWithin(1e8, v.graph)), 10_000), max(1e-15, v.goal()*(1-v.Damping)/2)
}

// fromUniform ranks the graph afresh. It stops as soon as its pace shows that the budget will not do.
func (v *validator) fromUniform(ctx context.Context, result *Result) (Validation, error) {
	const firstLook = 5
	v.x = make([]float64, v.graph.Pages())
	floats.AddConst(1/float64(len(v.x)), v.x)
	check, step := Validation{Start: FromUniform}, math.Inf(1)
	limit, goal := v.budget()
	for check.Iterations < limit && !check.Converged {
		if err := ctx.Err(); err != nil {
			return check, err
		}
		previous := step
		step = v.step()
		check.Iterations++
		check.Converged = step <= goal
		// Only rounding can make a step shrink by less than the damping.
		pace := min(step/previous, v.Damping)
		lastStep := step * math.Pow(pace, float64(limit-check.Iterations))
		if v.Damping < 1 && check.Iterations >= firstLook && lastStep > goal {
			break
		}
	}
	check.Difference = floats.Distance(v.x, result.Ranks, 1)
	allowed := 2*(step+plainRounding)/(1-v.Damping) + result.ErrorBound
	if v.Damping == 1 && check.Converged && result.Converged {
		allowed = math.Sqrt(v.goal()) // No bound exists, but two settled iterations should be close.
	}
	check.Agrees = check.Difference <= allowed
	return check, nil
}

// fromResult takes one step from the result. Ranks that a step moves by s lie
// within s/(1−α) of the true ones, so this proves the result's bound anew, or refutes it.
func (v *validator) fromResult(result *Result) Validation {
	copy(v.x, result.Ranks)
	step := v.step()
	bound := (step - plainRounding) / (1 - v.Damping)
	return Validation{
		Start:      FromResult,
		Iterations: 1,
		Difference: step,
		Converged:  bound <= v.goal(),
		Agrees:     bound <= result.ErrorBound,
	}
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
