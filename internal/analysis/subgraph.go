package analysis

import "github.com/siterank/siterank/solver"

// subgraph keeps some pages, in their order. A link to another page takes no
// share there. It also returns each kept page's old number.
func subgraph(g *solver.Graph, keep []bool) (*solver.Graph, []int) {
	var old []int
	renumbered := make([]int32, g.Pages())
	for page, kept := range keep {
		if renumbered[page] = int32(len(old)); kept {
			old = append(old, page)
		}
	}
	block := solver.Block{Shares: pick(g.Shares, old), Links: make([]solver.Link, 0, len(g.Sources))}
	removed := make([]float64, len(old)) // the part of each page's rank that its removed links carried
	for to := range g.Pages() {
		for from, part := range g.LinksInto(to) {
			switch {
			case !keep[from]:
			case keep[to]:
				block.Links = append(block.Links, solver.Link{From: renumbered[from], To: renumbered[to]})
				if g.Weights != nil {
					block.Weights = append(block.Weights, part)
				}
			default:
				block.Shares[renumbered[from]]--
				removed[renumbered[from]] += part
			}
		}
	}
	rescale(block, removed)
	return solver.Join([]solver.Block{block}), old
}

// rescale spreads over each page's weights the part of its rank that was removed.
func rescale(block solver.Block, removed []float64) {
	kept := make([]float64, len(removed))
	for i, weight := range block.Weights {
		kept[block.Links[i].From] += weight
	}
	for i, weight := range block.Weights {
		// Rounding must not take the sum above 1 where nearly everything was removed.
		if from := block.Links[i].From; weight > 0 {
			block.Weights[i] = weight / max(kept[from], 1-removed[from])
		}
	}
}

// pick returns the values at some places; nil stays nil.
func pick[T any](values []T, places []int) (picked []T) {
	for i := 0; i < len(places) && values != nil; i++ {
		picked = append(picked, values[places[i]])
	}
	return picked
}
