package solver

import (
	"context"
)

// refreshEstimate gives an iterative method a head start, and the user live
// ranks, each time the graph has grown by an eighth.
func (s *stream) refreshEstimate(ctx context.Context) error {
	if s.pages() <= len(s.estimate)*9/8 {
		return nil
	}
	rough := s.options
	rough.MaxIterations, rough.Tolerance, rough.OnIteration = 30, 1e-6, nil
	result, err := iterate(ctx, Join(s.history.blocks), rough, s.history.teleport(), s.warmStart())
	if err == nil {
		s.estimate = result.Ranks
	}
	return err
}

// warmStart extends the estimate to the pages that have arrived since.
func (s *stream) warmStart() []float64 {
	x := s.history.teleport()
	// At damping 1 the result can depend on the start.
	if s.options.Damping == 1 {
		return x
	}
	for page := range x {
		x[page] *= 1 - s.options.Damping
		if page < len(s.estimate) && s.estimate[page] > 0 {
			x[page] = s.estimate[page]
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
		if result, err := iterate(ctx, Join(s.history.blocks), polish, teleport, ranks); err == nil {
			return result.Ranks
		}
	}
	return ranks
}
