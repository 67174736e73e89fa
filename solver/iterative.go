package solver

import (
	"context"
	"slices"
)

// iteration is the problem and the state of an iterative method.
type iteration struct {
	Options
	graph    *Graph
	teleport []float64
	x        []float64 // the estimate; on entry, the start
	limit    int       // of passes

	passes  int
	settled bool  // the method's own stopping rule was met
	memory  int64 // bytes
}

// iterate runs o.Method, which must be iterative, from start or else from the teleport vector.
func iterate(ctx context.Context, g *Graph, o Options, teleport, start []float64) (*Result, error) {
	if start == nil {
		start = teleport
	}
	it := &iteration{Options: o, graph: g, teleport: teleport, x: slices.Clone(start), limit: o.iterationCap(g)}
	if err := it.power(ctx); err != nil {
		return nil, err
	}
	result := &Result{
		Ranks: normalize(it.x), Method: o.Method, Tolerance: o.goal(), Iterations: it.passes, Memory: it.memory,
	}
	_, result.ErrorBound = residual(g, o.Damping, teleport, result.Ranks)
	result.Converged = result.ErrorBound <= o.goal() || o.Damping == 1 && it.settled
	return result, nil
}
