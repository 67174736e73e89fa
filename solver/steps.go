package solver

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// Steps returns the vector after exactly so many steps of power iteration from the
// teleport vector, whether or not that is near the ranks. The result is not validated.
func Steps(ctx context.Context, g *Graph, o Options, steps int) (*Result, error) {
	start := time.Now()
	o.Method = Power
	teleport, err := o.checkFor(g)
	if err != nil {
		return nil, err
	}
	if steps < 0 {
		return nil, fmt.Errorf("%d steps cannot be taken", steps)
	}
	it := &iteration{Options: o, graph: g, teleport: teleport, x: slices.Clone(teleport), limit: steps, goesOn: true}
	if err := it.power(ctx); err != nil {
		return nil, err
	}
	result := it.conclude(new(Result))
	if o.Damping < 1 { // No two rankings are further apart.
		result.ErrorBound = min(result.ErrorBound, 2)
	}
	result.Ready = time.Now()
	result.Busy = result.Ready.Sub(start)
	return result, nil
}
