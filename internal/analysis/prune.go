package analysis

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/solver"
)

// prune returns the graph without dead ends, its pages, and the others in the order of their removal.
func (s *Subject) prune() (core *solver.Graph, kept, removed []int) {
	keep, left := make([]bool, s.Graph.Pages()), make([]int, s.Graph.Pages())
	for page := range keep {
		if left[page] = len(s.Targets(page)); left[page] == 0 {
			removed = append(removed, page)
		}
		keep[page] = true
	}
	for i := 0; i < len(removed); i++ {
		keep[removed[i]] = false
		for _, source := range s.Graph.Into(removed[i]) {
			if left[source]--; left[source] == 0 {
				removed = append(removed, int(source))
			}
		}
	}
	core, kept = subgraph(s.Graph.Graph, keep)
	return core, kept, removed
}

// restore gives each removed page what its links bring by the full graph's shares, and its teleports.
func (s *Subject) restore(coreRanks []float64, kept, removed []int) []float64 {
	ranks, damping := make([]float64, s.Graph.Pages()), s.Settings.Solve.Damping
	teleport := shares(s.teleportWeights(), len(ranks))
	scale := (1 - damping) / floats.Sum(pick(teleport, kept))
	for i, page := range kept {
		ranks[page] = coreRanks[i]
	}
	for _, page := range slices.Backward(removed) {
		ranks[page] = scale * teleport[page]
		for source, part := range s.Graph.LinksInto(page) {
			ranks[page] += damping * ranks[source] * part
		}
	}
	return ranks
}
