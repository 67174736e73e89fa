package solver

import (
	"context"
	"slices"
)

// refreshEstimate gives an iterative method a head start, and the user live ranks,
// each time the graph has grown by a quarter, and more often shortly before the end.
func (s *stream) refreshEstimate(ctx context.Context, expected int) error {
	isDue := s.pages() > len(s.estimate)*5/4
	isBehind := s.pages() >= len(s.estimate)+max(2*expected, latestPreparation)
	// With more links the refresh would not be done before the last page.
	isLastChance := isNearTheEnd(expected) && isBehind && s.history.links <= cachedLinks
	if !isDue && !isLastChance {
		return nil
	}
	rough := s.iterating()
	rough.MaxIterations, rough.Tolerance, rough.OnIteration = 30, 1e-5, nil
	result, err := s.iterate(ctx, rough)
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

// iterate ranks the pages so far, from the estimate.
func (s *stream) iterate(ctx context.Context, o Options) (*Result, error) {
	graph, teleport, start := s.history.join(), s.history.teleport(), s.warmStart()
	if o.Method != Krylov || graph.Pages() > sprintPages || graph.Pages() <= smallGraph {
		return iterate(ctx, graph, o, teleport, start)
	}
	it := &iteration{Options: o, graph: graph, teleport: teleport, x: slices.Clone(start), limit: o.iterationCap(graph)}
	isDone, err := it.sprint(ctx, s.history.carried)
	if err != nil {
		return nil, err
	}
	result := it.conclude(&Result{})
	if isDone && result.Converged || it.passes >= it.limit {
		return result, nil
	}
	if result.ErrorBound < 1 { // Otherwise the sprint has led nowhere.
		start = result.Ranks
	}
	if result, err = iterate(ctx, graph, o, teleport, start); err == nil {
		result.Iterations += it.passes
	}
	return result, err
}
