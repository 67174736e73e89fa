package solver

import "gonum.org/v1/gonum/floats"

// checkpoint is a refined solution from shortly before a stream's end. The final
// solve then finds only a small correction: most of the forward substitution is
// skipped, and near damping 1 rounding costs no second solve after the last page.
type checkpoint struct {
	ranks    []float64
	blocks   int     // that it covers
	teleport float64 // B·ranks, which is the same for every page
}

func (s *stream) takeCheckpoint(expected int) {
	const earliest, latest = 256, 32 // pages before the end
	fresh := len(s.checkpoint.ranks) > 0 && s.pages()+expected-len(s.checkpoint.ranks) <= 2*earliest
	if fresh || expected > earliest || expected < latest || s.exact.inverse.unfinished() > 0 {
		return
	}
	teleport := uniform(s.pages())
	ranks := normalize(s.exact.solve(teleport))
	r, _ := residual(&s.history, s.options.Damping, teleport, ranks)
	floats.Add(ranks, s.exact.solve(r))
	_, teleported := follow(&s.history, s.options.Damping, ranks)
	s.checkpoint = checkpoint{ranks, len(s.history.blocks), teleported / float64(s.pages())}
}

// solveFromCheckpoint solves for what the later pages and links add.
func (s *stream) solveFromCheckpoint() []float64 {
	c := s.checkpoint
	if c.ranks == nil {
		return s.exact.solve(uniform(s.pages()))
	}
	added := make([]float64, s.pages())
	floats.AddConst(c.teleport, added[len(c.ranks):])
	for _, block := range s.history.blocks[c.blocks:] {
		for _, link := range block.Links {
			if int(link.From) < len(c.ranks) {
				added[link.To] += c.ranks[link.From] * linkWeight(s.options.Damping, s.history.shares[link.From])
			}
		}
	}
	x := s.exact.solve(added)
	floats.Add(x[:len(c.ranks)], c.ranks)
	return x
}
