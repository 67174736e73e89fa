package solver

import (
	"math"
	"sort"

	"github.com/siterank/siterank/internal/numeric/parallel"
)

// roundingAllowance covers the rounding in the residual's own computation, so
// that a residual that happens to come out as 0 does not claim exactness.
const roundingAllowance = 1e-15

// linkSet is a graph in whatever form is at hand.
type linkSet interface {
	// received returns αPᵀ·ranks: what each page gets by links.
	received(damping float64, ranks []float64) []float64
}

// residual returns r = c·v − B·ranks, with c the rank that teleports, and the
// error bound 2‖r‖₁/(1−α). It holds because ‖B⁻¹‖₁ ≤ 1/(1−α) and normalising
// at most doubles an error.
func residual(links linkSet, damping float64, teleport, ranks []float64) (r []float64, bound float64) {
	r, teleported := follow(links, damping, ranks)
	norm := 0.0
	for page := range r {
		r[page] = r[page] - ranks[page] + teleported*teleport[page]
		norm += math.Abs(r[page])
	}
	return r, (2*norm + roundingAllowance) / (1 - damping)
}

// follow returns the rank that each page receives by links, and the rest, which teleports.
func follow(links linkSet, damping float64, ranks []float64) (received []float64, teleported float64) {
	received = links.received(damping, ranks)
	return received, total(ranks) - total(received)
}

func (g *Graph) received(damping float64, ranks []float64) []float64 {
	sent := make([]float64, len(ranks))
	for page, rank := range ranks {
		sent[page] = rank * g.sendRate(damping, page)
	}
	return g.inflow(sent)
}

// inflow returns what each page gets when each page j sends sent[j].
func (g *Graph) inflow(sent []float64) []float64 {
	received := make([]float64, g.Pages())
	cuts := g.evenCuts()
	parallel.Ranges(len(cuts)-1, 1, func(part, _ int) {
		for page := cuts[part]; page < cuts[part+1]; page++ {
			switch row := g.Into(page); {
			case g.Weights != nil:
				received[page] = gatherWeighted(sent, row, g.weightsInto(page))
			case len(row) < longRow:
				received[page] = gather(sent, row)
			default:
				received[page] = gatherLong(sent, row)
			}
		}
	})
	return received
}

// evenCuts divides the pages into runs of about equal work, and returns their ends.
func (g *Graph) evenCuts() []int {
	const workPerRun, workPerPage = 1 << 15, 4
	work := func(page int) int64 { return g.Offsets[page] + workPerPage*int64(page) }
	cuts := []int{0}
	for lo := 0; lo < g.Pages(); {
		lo += 1 + sort.Search(g.Pages()-lo-1, func(i int) bool { return work(lo+1+i)-work(lo) >= workPerRun })
		cuts = append(cuts, lo)
	}
	return cuts
}
