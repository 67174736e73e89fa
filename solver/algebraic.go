package solver

import (
	"context"
	"fmt"
	"slices"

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
	schedule schedule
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
	// omitted counts the flows that came too late to be taken in. If there are
	// any, a solution has to be refined by its residual.
	omitted() int
}

// algebraic maps a growing graph onto an inverse's nodes.
type algebraic struct {
	method  Method
	damping float64
	budget  *budget
	inverse inverse
	nodeOf  []int32 // by page
	relayOf []int32 // by foresight
}

func newAlgebraic(o Options) *algebraic {
	a := &algebraic{method: Factored, damping: o.Damping, budget: newBudget(o.MaxMemory)}
	if o.Method == Frobenius {
		a.method, a.inverse = Frobenius, &denseInverse{budget: a.budget}
	} else {
		a.inverse = &factors{budget: a.budget, givesUpEarly: o.Method == Auto}
	}
	return a
}

// add borders the inverse with a block; shares covers every page so far.
func (a *algebraic) add(ctx context.Context, block Block, shares []int32, due schedule) error {
	b := &borderDraft{first: int32(a.inverse.nodes()), relayTo: map[int32]int32{}}
	b.border = border{flows: make([]flow, 0, len(block.Links)), expected: block.Expected, schedule: due}
	for range block.Shares {
		a.nodeOf = append(a.nodeOf, b.newNode())
	}
	var isForeseen []bool
	if a.method == Factored { // A dense inverse gains nothing when a page settles early.
		a.foresee(b, block.Foreseen, shares)
		isForeseen = a.fulfil(b, block)
	}
	for i, link := range block.Links {
		if isForeseen == nil || !isForeseen[i] {
			b.connect(a.nodeOf[link.From], a.nodeOf[link.To], block.carried(a.damping, i, shares))
		}
	}
	for _, page := range slices.Concat(block.Settled, block.Quiet) {
		b.settled = append(b.settled, a.nodeOf[page])
	}
	err := a.inverse.extend(ctx, b.border)
	if a.inverse.nodes() < int(b.first)+b.added {
		a.nodeOf = a.nodeOf[:len(a.nodeOf)-len(block.Shares)] // It can still rank the pages before.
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

// mostMendings is how many refinements may make up for omitted flows. Each gains
// several digits, as little rank passes through those flows twice.
const mostMendings = 16

// certify bounds the error of a solution x for a teleport vector, and refines x
// by its residual if rounding has left it short of the goal.
func (a *algebraic) certify(links linkSet, solve func([]float64) []float64, teleport, x []float64, goal float64) (*Result, error) {
	maxRefinements := 3
	if a.inverse.omitted() > 0 {
		maxRefinements = mostMendings
	}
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
