package solver

import (
	"context"
	"fmt"
	"slices"
)

// iteration is the problem and the state of an iterative method.
type iteration struct {
	Options
	graph    *Graph
	teleport []float64
	x        []float64 // the estimate; on entry, the start
	limit    int       // of passes
	// goesOn makes power iteration take plain steps up to its limit.
	goesOn bool

	passes  int
	settled bool  // power iteration met its stopping rule
	memory  int64 // bytes
}

// iterate runs an iterative method, from start or else from the teleport vector.
// Auto is power iteration while that converges fast, and then Krylov.
func iterate(ctx context.Context, g *Graph, o Options, teleport, start []float64) (*Result, error) {
	if start == nil {
		start = teleport
	}
	it := &iteration{Options: o, graph: g, teleport: teleport, x: slices.Clone(start), limit: o.iterationCap(g)}
	result := new(Result)
	// The methods by component copy the links, and power iteration reads them in place.
	if o.Method != Power {
		bytes := 4*int64(len(g.Sources)) + 8*int64(len(g.Weights)) + 8*(11+partVectors)*int64(g.Pages())
		if err := newBudget(o.MaxMemory).take(bytes); err != nil {
			skipped := o.Method
			if skipped == Auto {
				skipped = Krylov
			}
			it.Method, result.Reason = Power, fmt.Sprintf("%s was not used because %v", skipped, err)
		}
	}
	if err := it.run(ctx); err != nil {
		return nil, err
	}
	return it.conclude(result), nil
}

// conclude fills in a result from the estimate, with its error bound.
func (it *iteration) conclude(result *Result) *Result {
	result.Ranks, result.Method, result.Iterations, result.Memory = normalize(it.x), it.Method, it.passes, it.memory
	_, result.ErrorBound = residual(it.graph, it.Damping, it.teleport, result.Ranks)
	result.Tolerance = it.goal()
	result.Converged = result.ErrorBound <= it.goal() || it.Damping == 1 && it.settled
	return result
}

func (it *iteration) run(ctx context.Context) error {
	// Without damping no link carries anything, and one step of any method is the answer.
	if it.Method == Power || it.Method == Auto || it.Damping < 1e-100 {
		err := it.power(ctx)
		if it.Method == Auto {
			if it.Method = Krylov; it.settled {
				it.Method = Power
			}
		}
		if err != nil || it.settled || it.Method == Power {
			return err
		}
	}
	if it.Method == GaussSeidel {
		return it.byComponent(ctx, (*part).gaussSeidel)
	}
	return it.byComponent(ctx, (*part).bicgstab)
}

func (it *iteration) endPass() {
	it.passes++
	if it.OnIteration != nil {
		it.OnIteration(it.passes, normalize(slices.Clone(it.x)))
	}
}
