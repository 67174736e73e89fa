package analysis

import (
	"context"

	"github.com/siterank/siterank/solver"
)

// Trust returns TrustRank, which teleports to the trusted pages alone, and spam
// mass, (rank − trust) / rank. For a run, nil trusts the start page.
func (s *Subject) Trust(ctx context.Context, trusted []float64) (trust, spamMass []float64, err error) {
	if trusted == nil && s.Site == nil {
		return nil, nil, inputf("a graph file has no start page to trust: list trusted pages with --trusted FILE")
	}
	options := s.Settings.Solve
	options.Teleport, options.SkipValidation = s.trustedOrStart(trusted), true
	if options.Damping < 1 {
		options.Method = solver.Auto
	}
	solved, err := solver.Solve(ctx, s.Graph.Graph, options)
	if err != nil {
		return nil, nil, err
	}
	if !solved.Converged {
		s.Warn("TrustRank did not converge, so it and spam mass are inexact")
	}
	spamMass = make([]float64, len(s.Ranks))
	for page, rank := range s.Ranks {
		if rank > 1e-300 {
			spamMass[page] = (rank - solved.Ranks[page]) / rank
		}
	}
	return solved.Ranks, spamMass, nil
}

func (s *Subject) trustedOrStart(trusted []float64) []float64 {
	if trusted == nil {
		return unit(s.Graph.Pages(), s.original(0))
	}
	return trusted
}

func unit(pages, page int) []float64 {
	v := make([]float64, pages)
	v[page] = 1
	return v
}
