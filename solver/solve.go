package solver

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// ErrNoPages is returned for a graph without pages, which has no ranking.
var ErrNoPages = errors.New("the graph has no pages")

// Solve ranks a whole graph. With no crawl to work behind, [Auto] iterates,
// which is fastest, and factorises only if that does not converge.
func Solve(ctx context.Context, g *Graph, o Options) (*Result, error) {
	start := time.Now()
	teleport, err := o.checkFor(g)
	if err != nil {
		return nil, err
	}
	var result *Result
	if o.Method.isAlgebraic() {
		result, err = solveExactly(ctx, g, o, teleport)
		if why, gaveUp := errors.AsType[givenUp](err); gaveUp {
			reason := fmt.Sprintf("%s stopped because %s", o.Method, why)
			o.Method = o.Method.fallback()
			if result, err = iterate(ctx, g, o, teleport, nil); err == nil {
				result.Reason = reason
			}
		}
	} else {
		result, err = iterate(ctx, g, o, teleport, startFrom(o.Near, teleport, o.Damping))
		if err == nil && !result.Converged && o.Method == Auto {
			result, err = rescue(ctx, g, o, teleport, result)
		}
	}
	if err != nil {
		return nil, err
	}
	result.Ready = time.Now()
	result.Busy = result.Ready.Sub(start)
	return result, validate(ctx, g, o, teleport, result)
}

// rescue replaces an iteration that did not converge by the factored method, if that fits.
func rescue(ctx context.Context, g *Graph, o Options, teleport []float64, failed *Result) (*Result, error) {
	o.Method = Factored
	result, err := solveExactly(ctx, g, o, teleport)
	if _, gaveUp := errors.AsType[givenUp](err); gaveUp {
		return failed, nil
	}
	if err == nil {
		result.Reason = fmt.Sprintf("%s did not converge in %d iterations", failed.Method, failed.Iterations)
	}
	return result, err
}

func solveExactly(ctx context.Context, g *Graph, o Options, teleport []float64) (*Result, error) {
	a, err := invertGraph(ctx, g, o)
	if err != nil {
		return nil, err
	}
	return a.certify(g, a.solve, teleport, a.solve(teleport), o.goal())
}

func invertGraph(ctx context.Context, g *Graph, o Options) (*algebraic, error) {
	a := newAlgebraic(o)
	const linkBytes = 8 + 2*16 // a link, its flow, and the flow's copy
	if err := a.budget.take(linkBytes * int64(len(g.Sources))); err != nil {
		return nil, err
	}
	if err := a.add(ctx, g.asBlock(), g.Shares, schedule{}); err != nil {
		return nil, err
	}
	a.budget.give(linkBytes * int64(len(g.Sources)))
	return a, a.inverse.finish(ctx)
}
