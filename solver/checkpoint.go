package solver

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// checkpoint is a refined solution from shortly before a stream's end. The final
// solve then finds only a small correction: most of the forward substitution is
// skipped, and near damping 1 rounding costs no second solve after the last page.
// It covers the joined part of the history, so joining more makes it void.
type checkpoint struct {
	ranks []float64
	// teleported is the rank that each teleport target gets, and targets has 1 for each of them. B·ranks is their product.
	teleported float64
	targets    []float64
}

// Last preparations are made between these numbers of pages before the end.
const earliestPreparation, latestPreparation = 256, 32

func isNearTheEnd(expected int) bool {
	return expected >= latestPreparation && expected <= earliestPreparation
}

// isStale reports that ranks of so many pages will be well short of the final graph.
func (s *stream) isStale(ranked, expected int) bool {
	return ranked == 0 || s.pages()+expected-ranked > 2*earliestPreparation
}

func (s *stream) takeCheckpoint(expected int) {
	if !isNearTheEnd(expected) || !s.isStale(len(s.checkpoint.ranks), expected) || s.exact.inverse.unfinished() > 0 {
		return
	}
	s.history.join()
	teleport := s.history.teleport()
	ranks := normalize(s.exact.solve(teleport))
	r, _ := residual(&s.history, s.options.Damping, teleport, ranks)
	floats.Add(ranks, s.exact.solve(r))
	for range min(s.exact.inverse.omitted(), mostMendings/4) {
		r, _ = residual(&s.history, s.options.Damping, teleport, ranks)
		floats.Add(ranks, s.exact.solve(r))
	}
	_, teleported := follow(&s.history, s.options.Damping, ranks)
	s.checkpoint = checkpoint{ranks: ranks, teleported: teleported * slices.Max(teleport), targets: targetsOf(teleport)}
}

// solveFromCheckpoint solves for what the later pages and links add.
func (s *stream) solveFromCheckpoint(teleport []float64) []float64 {
	c := s.checkpoint
	if c.ranks == nil {
		return s.exact.solve(teleport)
	}
	added := targetsOf(teleport)
	floats.Sub(added[:len(c.targets)], c.targets)
	floats.Scale(c.teleported, added)
	for _, block := range s.history.blocks {
		for i, link := range block.Links {
			if int(link.From) < len(c.ranks) {
				added[link.To] += c.ranks[link.From] * block.carried(s.options.Damping, i, s.history.shares)
			}
		}
	}
	x := s.exact.solve(added)
	floats.Add(x[:len(c.ranks)], c.ranks)
	return x
}

func targetsOf(teleport []float64) []float64 {
	targets := make([]float64, len(teleport))
	for page, weight := range teleport {
		if weight > 0 {
			targets[page] = 1
		}
	}
	return targets
}
