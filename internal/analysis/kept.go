package analysis

import (
	"context"
	"sync"

	"github.com/siterank/siterank/solver"
)

// Kept holds the factorisation of the graph that was last asked about, for a
// server that gets question after question. Its zero value is ready for use.
type Kept struct {
	mu      sync.Mutex
	graph   *solver.Graph
	damping float64
	factors *solver.Factorization
	err     error
}

// factorize accepts nil, and then keeps nothing.
func (k *Kept) factorize(ctx context.Context, g *solver.Graph, o solver.Options) (*solver.Factorization, error) {
	if k == nil {
		return solver.Factorize(ctx, g, o)
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.graph == g && k.damping == o.Damping {
		return k.factors, k.err
	}
	factors, err := solver.Factorize(ctx, g, o)
	if ctx.Err() == nil {
		k.graph, k.damping, k.factors, k.err = g, o.Damping, factors, err
	}
	return factors, err
}
