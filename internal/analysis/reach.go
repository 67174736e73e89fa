package analysis

import (
	"context"

	"github.com/siterank/siterank/solver"
)

// Reach returns the chance that a visitor who starts at the start page, and goes
// on by a random link with the damping as probability, comes to one of the pages
// at least once. At damping 1 it is nil.
//
// With those pages' links removed the visitor stops at the first of them, so the
// chance is the expected number of visits to them: their part of B⁻¹·e.
func (s *Subject) Reach(ctx context.Context, pages []int) (*float64, error) {
	options := s.Settings.Solve
	if options.Damping == 1 {
		return nil, nil
	} else if len(pages) == 0 {
		return new(0.0), nil
	}
	stops := make([]bool, s.Graph.Pages())
	for _, page := range pages {
		stops[page] = true
	}
	g := s.filtered(func(source, _ int32) bool { return !stops[source] })
	options.Method, options.Teleport, options.SkipValidation, options.MaxIterations = solver.Auto, unit(len(stops), s.original(0)), true, 0
	options.Tolerance = 1e-12
	solved, err := solver.Solve(ctx, g, options)
	if err != nil {
		return nil, err
	}
	// The ranks are the visits, scaled by the share that starts anew.
	starts, met := 1.0, 0.0
	for link, source := range g.Sources {
		starts -= options.Damping * solved.Ranks[source] * g.Part(link)
	}
	for _, page := range pages {
		met += solved.Ranks[page]
	}
	return new(min(1, met/starts)), nil
}

// filtered returns the graph with some of its links, and the same shares and weights. It asks by target.
func (s *Subject) filtered(keep func(source, target int32) bool) *solver.Graph {
	g := &solver.Graph{Offsets: make([]int64, 1, s.Graph.Pages()+1), Sources: make([]int32, 0, len(s.Graph.Sources)), Shares: s.Graph.Shares}
	for page := range s.Graph.Pages() {
		for source, part := range s.Graph.LinksInto(page) {
			if !keep(source, int32(page)) {
				continue
			}
			g.Sources = append(g.Sources, source)
			if s.Graph.Weights != nil {
				g.Weights = append(g.Weights, part)
			}
		}
		g.Offsets = append(g.Offsets, int64(len(g.Sources)))
	}
	return g
}
