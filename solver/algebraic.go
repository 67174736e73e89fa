package solver

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// flow is an entry of αPᵀ: B[to][from] holds −weight.
type flow struct {
	from, to int32
	weight   float64
}

// border is a block in an inverse's own terms. Every flow touches a new node.
type border struct {
	added    int
	flows    []flow
	settled  []int32
	expected int
}

// inverse holds B⁻¹ in some form.
type inverse interface {
	nodes() int
	extend(ctx context.Context, b border) error
	// finish does whatever solve still needs once no more nodes come.
	finish(ctx context.Context) error
	solve(v []float64) []float64
	// solveTransposed needs the inverse to be finished.
	solveTransposed(v []float64) []float64
	// unfinished counts the nodes that finish has yet to deal with. While there
	// are any, solve only estimates.
	unfinished() int
}

// algebraic maps a growing graph onto an inverse's nodes.
type algebraic struct {
	method  Method
	damping float64
	budget  *budget
	inverse inverse
	nodeOf  []int32 // by page
}

func newAlgebraic(o Options) *algebraic {
	a := &algebraic{method: Factored, damping: o.Damping, budget: newBudget(o.MaxMemory)}
	if o.Method == Frobenius {
		a.method, a.inverse = Frobenius, &denseInverse{budget: a.budget}
	} else {
		a.inverse = &factors{budget: a.budget, choosy: o.Method == Auto}
	}
	return a
}

// add borders the inverse with a block; shares covers every page so far.
//
// Bordering cannot change an old entry of B. So a link between two old pages
// goes through a relay: a new node with no teleport weight that passes on all
// it gets, undamped.
func (a *algebraic) add(ctx context.Context, block Block, shares []int32) error {
	first := int32(a.inverse.nodes())
	next := first
	for range block.Shares {
		a.nodeOf = append(a.nodeOf, next)
		next++
	}
	b := border{flows: make([]flow, 0, len(block.Links)), expected: block.Expected}
	relayTo := map[int32]int32{}
	for i, link := range block.Links {
		f := flow{a.nodeOf[link.From], a.nodeOf[link.To], block.carried(a.damping, i, shares)}
		if f.from < first && f.to < first {
			relay, exists := relayTo[f.to]
			if !exists {
				relay, relayTo[f.to] = next, next
				next++
				b.flows = append(b.flows, flow{relay, f.to, 1})
				b.settled = append(b.settled, relay)
			}
			f.to = relay
		}
		b.flows = append(b.flows, f)
	}
	for _, page := range block.Settled {
		b.settled = append(b.settled, a.nodeOf[page])
	}
	b.added = int(next - first)
	err := a.inverse.extend(ctx, b)
	if a.inverse.nodes() < int(next) {
		a.nodeOf = a.nodeOf[:len(a.nodeOf)-len(block.Shares)] // it can still rank the pages before
	}
	return err
}

// solve returns B⁻¹v, with v and the result given by page.
func (a *algebraic) solve(v []float64) []float64 {
	byNode := make([]float64, a.inverse.nodes())
	for page, node := range a.nodeOf {
		byNode[node] = v[page]
	}
	byNode = a.inverse.solve(byNode)
	x := byNode[:len(a.nodeOf)] // a page's node is never below its own number
	for page, node := range a.nodeOf {
		x[page] = byNode[node]
	}
	return x
}

// certify bounds the error of a solution x for a teleport vector, and refines x
// by its residual if rounding has left it short of the goal.
func (a *algebraic) certify(links linkSet, solve func([]float64) []float64, teleport, x []float64, goal float64) (*Result, error) {
	const maxRefinements = 3
	result := &Result{Ranks: normalize(x), Method: a.method, Tolerance: goal, Memory: a.budget.peak}
	for refinements := 0; ; refinements++ {
		var r []float64
		r, result.ErrorBound = residual(links, a.damping, teleport, result.Ranks)
		if result.Converged = result.ErrorBound <= goal; result.Converged {
			return result, nil
		}
		if refinements == maxRefinements {
			return nil, givenUp(fmt.Sprintf("its error bound of %.1e missed the tolerance of %.1e", result.ErrorBound, goal))
		}
		floats.Add(result.Ranks, solve(r))
		normalize(result.Ranks)
	}
}
