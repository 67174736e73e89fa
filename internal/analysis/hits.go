package analysis

import (
	"context"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/web/weburl"
	"github.com/siterank/siterank/solver"
)

// baseSet marks the pages whose title or URL has every word, and their neighbours.
func (s *Subject) baseSet(query string) ([]bool, error) {
	words := strings.Fields(strings.ToLower(query))
	if len(words) == 0 {
		return nil, nil
	}
	focus := make([]bool, s.Graph.Pages())
	for page, name := range s.Graph.Names {
		if s.Site != nil {
			name = weburl.Unescape(name) + " " + s.Site.Pages[page].Title
		}
		if name = strings.ToLower(name); !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(name, word) }) {
			focus[page] = true
			for _, neighbour := range slices.Concat(s.Graph.Into(page), s.Targets(page)) {
				focus[neighbour] = true
			}
		}
	}
	if !slices.Contains(focus, true) {
		return nil, inputf("no page's title or URL matches %q: try fewer words", query)
	}
	return focus, nil
}

// distinct returns the graph with each link once: redirects can double them.
func (s *Subject) distinct() *solver.Graph {
	lastTarget := make([]int32, s.Graph.Pages()) // by source, plus one
	return s.filtered(func(source, target int32) bool {
		isNew := lastTarget[source] != target+1
		lastTarget[source] = target + 1
		return isNew
	})
}

func (s *Subject) inDegrees() []float64 {
	g, degrees := s.distinct(), make([]float64, s.Graph.Pages())
	for page := range degrees {
		degrees[page] = float64(len(g.Into(page))) / float64(len(degrees))
	}
	return degrees
}

func (s *Subject) hits(ctx context.Context, focus []bool) (authorities, hubs []float64, err error) {
	g := s.distinct()
	var old []int
	if focus != nil {
		g, old = subgraph(g, focus)
	}
	hits, err := solver.SolveHITS(ctx, g)
	if err != nil {
		return nil, nil, err
	}
	if len(g.Sources) == 0 {
		s.Warn("there are no links for HITS to go by, so all pages score alike")
	} else if !hits.Converged {
		s.Warn("HITS did not converge, so its scores are inexact")
	}
	if focus == nil {
		return hits.Authorities, hits.Hubs, nil
	}
	authorities, hubs = make([]float64, len(focus)), make([]float64, len(focus))
	for i, page := range old {
		authorities[page], hubs[page] = hits.Authorities[i], hits.Hubs[i]
	}
	return authorities, hubs, nil
}
