package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// After a crawl's last page every millisecond shows, and finding the components of a
// small graph takes as long as solving them. So a stream first sprints: Gauss-Seidel
// sweeps over the rows as they are, with Anderson acceleration, which on a linear
// problem is a Krylov method. If that does not converge soon, the method by component takes over.

// sprintPages is the most pages for a sprint. A uint16 indexes an array of this size with no bounds check.
const sprintPages = 1 << 16

type sprintVector = [sprintPages]float64

// sprint reports whether it met the goal. Carried is as [Graph.carriedParts] returns it.
func (it *iteration) sprint(ctx context.Context, carried []float64) (bool, error) {
	const mostSweeps = 40
	g, n := it.graph, it.graph.Pages()
	rate, leak, sent := make([]float64, n), make([]float64, n), new(sprintVector)
	for page := range n {
		rate[page], leak[page] = g.sendRate(it.Damping, page), 1-it.Damping*carried[page]
	}
	mixer := newAnderson(n)
	it.memory = 8 * int64(sprintPages+(6+2*andersonDepth)*n)
	x, step := slices.Clone(it.x), make([]float64, n)
	for it.passes < min(mostSweeps, it.limit) {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		floats.MulTo(sent[:n], x, rate)
		teleported := kernel.Ddot(n, x, 1, leak, 1)
		for page := range n {
			it.x[page] = teleported*it.teleport[page] + g.receivedBy(page, sent)
			sent[page] = it.x[page] * rate[page]
		}
		it.endPass()
		floats.SubTo(step, it.x, x)
		// The residual is at most the step, and the change in what teleports.
		if floats.Norm(step, 1)+math.Abs(kernel.Ddot(n, step, 1, leak, 1)) <= it.residualGoal()*total(it.x) {
			return true, nil
		}
		mixer.next(x, it.x, step)
	}
	return false, nil
}

// receivedBy sums plainly, as the error bound is worked out with care afterwards.
func (g *Graph) receivedBy(page int, sent *sprintVector) float64 {
	var a, b, c, d float64
	p := g.Into(page)
	if g.Weights == nil {
		for ; len(p) >= 4; p = p[4:] {
			a, b, c, d = a+sent[uint16(p[0])], b+sent[uint16(p[1])], c+sent[uint16(p[2])], d+sent[uint16(p[3])]
		}
		return a + b + c + d + gather(sent[:], p)
	}
	w := g.weightsInto(page)
	for ; len(p) >= 4 && len(w) >= 4; p, w = p[4:], w[4:] {
		a, b = a+sent[uint16(p[0])]*w[0], b+sent[uint16(p[1])]*w[1]
		c, d = c+sent[uint16(p[2])]*w[2], d+sent[uint16(p[3])]*w[3]
	}
	for i, source := range p {
		a += sent[uint16(source)] * w[i]
	}
	return a + b + c + d
}
