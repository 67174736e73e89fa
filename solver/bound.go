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
	pageShares() []int32
	// inflow returns what each page receives when every link from page j carries sent[j].
	inflow(sent []float64) []float64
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
	sent := make([]float64, len(ranks))
	for page, shares := range links.pageShares() {
		sent[page] = ranks[page] * linkWeight(damping, shares)
	}
	received = links.inflow(sent)
	return received, total(ranks) - total(received)
}

func linkWeight(damping float64, shares int32) float64 {
	if shares == 0 {
		return 0
	}
	return damping / float64(shares)
}

func (g *Graph) pageShares() []int32 { return g.Shares }

func (g *Graph) inflow(sent []float64) []float64 {
	received := make([]float64, g.Pages())
	cuts := g.evenCuts()
	parallel.Ranges(len(cuts)-1, 1, func(part, _ int) {
		for page := cuts[part]; page < cuts[part+1]; page++ {
			if row := g.Into(page); len(row) < longRow {
				received[page] = gather(sent, row)
			} else {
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

func (h *history) pageShares() []int32 { return h.shares }

// inflow reads the links as they arrived: sorting them into rows first would
// take longer than the rest of the wait after the last page.
func (h *history) inflow(sent []float64) []float64 {
	const parts = 2
	var sums [parts][]compensated
	parallel.Ranges(parts, 1, func(part, _ int) {
		own := make([]compensated, len(h.shares))
		for _, block := range h.blocks {
			for _, link := range block.Links[len(block.Links)*part/parts : len(block.Links)*(part+1)/parts] {
				own[link.To].add(sent[link.From])
			}
		}
		sums[part] = own
	})
	received := make([]float64, len(h.shares))
	for page := range received {
		received[page] = sums[0][page].sum + sums[1][page].sum
	}
	return received
}
