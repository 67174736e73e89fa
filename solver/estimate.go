package solver

import (
	"context"
	"slices"
)

// refreshEstimate gives an iterative method a head start, and the user live ranks,
// each time the graph has grown by a quarter, and once more shortly before the end.
func (s *stream) refreshEstimate(ctx context.Context, expected int) error {
	const mostLinksNearTheEnd = 2_000_000 // More would not be done before the last page.
	isDue := s.pages() > len(s.estimate)*5/4
	isLastChance := isNearTheEnd(expected) && s.isStale(len(s.estimate), expected) && s.history.links <= mostLinksNearTheEnd
	if !isDue && !isLastChance {
		return nil
	}
	rough := s.iterating()
	rough.MaxIterations, rough.Tolerance, rough.OnIteration = 30, 1e-5, nil
	result, err := iterate(ctx, s.history.join(), rough, s.history.teleport(), s.warmStart())
	if err == nil {
		s.estimate, s.iterated = result.Ranks, result.Method
	}
	return err
}

// warmStart extends the estimate to the pages that have arrived since.
func (s *stream) warmStart() []float64 {
	return startFrom(s.estimate, s.history.teleport(), s.options.Damping)
}

// startFrom makes an iteration's start of the ranks of the first pages, which may be none.
func startFrom(near, teleport []float64, damping float64) []float64 {
	x := slices.Clone(teleport)
	// At damping 1 the result can depend on the start.
	if damping == 1 || near == nil {
		return x
	}
	for page := range x {
		x[page] *= 1 - damping
		if page < len(near) && near[page] > 0 {
			x[page] = near[page]
		}
	}
	return normalize(x)
}

// liveRanks changes no state, so watching a stream does not alter its result.
func (s *stream) liveRanks(ctx context.Context) []float64 {
	if s.exact == nil {
		return s.warmStart()
	}
	teleport := s.history.teleport()
	ranks := normalize(s.exact.solve(teleport))
	if s.exact.inverse.unfinished() > 0 {
		polish := s.options
		polish.Method, polish.OnIteration = Krylov, nil
		if result, err := iterate(ctx, s.history.joined.with(s.history.blocks), polish, teleport, ranks); err == nil {
			return result.Ranks
		}
	}
	return ranks
}
