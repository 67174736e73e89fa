package solver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Series solves with a graph's B by summing B⁻¹ = I + αPᵀ + (αPᵀ)² + …. Unlike a
// [Factorization] it costs nothing to set up and suits any graph, but each solve takes many passes.
type Series struct {
	graph, outward *Graph
	damping        float64
}

// NewSeries takes a damping below 1.
func NewSeries(g *Graph, damping float64) *Series {
	return &Series{graph: g, outward: g.Reversed(), damping: damping}
}

// Solve returns B⁻¹·v. If ctx ends, it returns what it has so far.
func (s *Series) Solve(ctx context.Context, v []float64) []float64 {
	return s.sum(ctx, v, 1, func(term []float64) []float64 { return s.graph.received(s.damping, term) })
}

// SolveTransposed returns vᵀ·B⁻¹. If ctx ends, it returns what it has so far.
func (s *Series) SolveTransposed(ctx context.Context, v []float64) []float64 {
	return s.sum(ctx, v, math.Inf(1), func(term []float64) []float64 {
		next := s.outward.inflow(term)
		for page := range next {
			next[page] *= s.graph.sendRate(s.damping, page)
		}
		return next
	})
}

// sum adds terms until each is the one before times a ratio ρ. The rest is then a
// geometric series, and taking it as one leaves a residual of (next − ρ·term)/(1−ρ).
// In the given norm a step shrinks a vector by at least the damping.
func (s *Series) sum(ctx context.Context, v []float64, norm float64, step func([]float64) []float64) []float64 {
	const accuracy = 1e-13
	x, misfit := make([]float64, len(v)), make([]float64, len(v))
	for term := v; ctx.Err() == nil; {
		size := floats.Norm(term, norm)
		if size == 0 {
			break
		}
		next := step(term)
		ratio := min(s.damping, floats.Norm(next, norm)/size)
		floats.AddScaledTo(misfit, next, -ratio, term)
		if floats.Norm(misfit, norm) <= accuracy*(1-ratio)*(1-s.damping)*floats.Norm(x, norm) {
			floats.AddScaled(x, 1/(1-ratio), term)
			break
		}
		floats.Add(x, term)
		term = next
	}
	return x
}
