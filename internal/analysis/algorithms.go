package analysis

import (
	"context"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/ranking"
	"github.com/siterank/siterank/internal/weburl"
	"github.com/siterank/siterank/solver"
)

// The algorithms that pages can be scored by.
const (
	PageRank  = "pagerank"
	Authority = "authority"
	Hub       = "hub"
	InDegree  = "indegree"
	TrustRank = "trustrank"
	SpamMass  = "spam-mass"
)

// ParseAlgorithms checks a list of names, and spells out "hits" and "all".
func ParseAlgorithms(names []string) (list []string, err error) {
	known := []string{PageRank, Authority, Hub, InDegree, TrustRank, SpamMass}
	for _, name := range names {
		name = strings.ToLower(strings.TrimSpace(name))
		meant := map[string][]string{"hits": {Authority, Hub}, "all": known}[name]
		if slices.Contains(known, name) {
			meant = []string{name}
		} else if meant == nil {
			return nil, inputf("algorithm %q is unknown: use some of %s", name, strings.Join(known, ", "))
		}
		for _, algorithm := range meant {
			if !slices.Contains(list, algorithm) {
				list = append(list, algorithm)
			}
		}
	}
	return list, nil
}

// Comparison says which algorithms to set beside each other.
type Comparison struct {
	Algorithms []string
	// Top is the length of each algorithm's list.
	Top int
	// Trusted weighs TrustRank's seeds. For a run, nil means the start page.
	Trusted []float64
	// Query confines HITS, and the pages shown, to its matches and their neighbours.
	Query string
}

// Compare returns the ranking with further scores, each one's top pages, and their overlaps.
func (s *Subject) Compare(ctx context.Context, c Comparison) (*ranking.Ranking, error) {
	focus, err := s.baseSet(c.Query)
	if err != nil {
		return nil, err
	}
	if len(c.Algorithms) == 1 && c.Algorithms[0] != PageRank {
		c.Algorithms = []string{PageRank, c.Algorithms[0]}
	}
	scores := map[string][]float64{PageRank: s.Ranks}
	for _, algorithm := range c.Algorithms {
		switch {
		case scores[algorithm] != nil:
		case algorithm == InDegree:
			scores[InDegree] = s.inDegrees()
		case algorithm == Authority || algorithm == Hub:
			scores[Authority], scores[Hub], err = s.hits(ctx, focus)
		default:
			scores[TrustRank], scores[SpamMass], err = s.Trust(ctx, c.Trusted)
		}
		if err != nil {
			return nil, err
		}
	}
	r := s.Ranking()
	r.Pages = slices.DeleteFunc(r.Pages, func(p ranking.Page) bool { return focus != nil && !focus[p.Number] })
	for i := range r.Pages {
		p := &r.Pages[i]
		score := func(algorithm string) *float64 {
			if !slices.Contains(c.Algorithms, algorithm) && (algorithm != TrustRank || scores[algorithm] == nil) {
				return nil
			}
			return &scores[algorithm][p.Number]
		}
		p.Authority, p.Hub, p.InDegree, p.Trust, p.SpamMass = score(Authority), score(Hub), score(InDegree), score(TrustRank), score(SpamMass)
	}
	if len(c.Algorithms) > 1 {
		r.Leaders, r.Jaccard = s.overlaps(c, scores, focus)
	}
	return r, nil
}

func (s *Subject) overlaps(c Comparison, scores map[string][]float64, focus []bool) (lists []ranking.Leaders, pairs []ranking.Jaccard) {
	var shown []int
	for page := range s.Graph.Pages() {
		if focus == nil || focus[page] {
			shown = append(shown, page)
		}
	}
	var sets []map[int]bool
	for _, algorithm := range c.Algorithms {
		list, set := ranking.Leaders{Algorithm: algorithm}, map[int]bool{}
		for _, place := range highest(pick(scores[algorithm], shown), min(c.Top, len(shown))) {
			page := shown[place]
			set[page], list.Pages = true, append(list.Pages, ranking.Scored{URL: s.Graph.Names[page], Value: scores[algorithm][page]})
		}
		for earlier, other := range sets {
			common := 0
			for page := range set {
				if other[page] {
					common++
				}
			}
			pairs = append(pairs, ranking.Jaccard{A: c.Algorithms[earlier], B: algorithm, K: c.Top, Value: float64(common) / float64(2*len(set)-common)})
		}
		lists, sets = append(lists, list), append(sets, set)
	}
	return lists, pairs
}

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
		s.Summary.Warnings = append(s.Summary.Warnings, "there are no links for HITS to go by, so all pages score alike")
	} else if !hits.Converged {
		s.Summary.Warnings = append(s.Summary.Warnings, "HITS did not converge, so its scores are inexact")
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

// Trust returns TrustRank, which teleports to the trusted pages alone, and spam
// mass, (rank − trust) / rank. For a run, nil trusts the start page.
func (s *Subject) Trust(ctx context.Context, trusted []float64) (trust, spamMass []float64, err error) {
	if trusted == nil && s.Site == nil {
		return nil, nil, inputf("a graph file has no start page to trust: list trusted pages with --trusted FILE")
	} else if trusted == nil {
		trusted = unit(s.Graph.Pages(), 0)
	}
	options := s.Settings.Solve
	options.Teleport, options.SkipValidation = trusted, true
	if options.Damping < 1 {
		options.Method = solver.Auto
	}
	solved, err := solver.Solve(ctx, s.Graph.Graph, options)
	if err != nil {
		return nil, nil, err
	}
	if !solved.Converged {
		s.Summary.Warnings = append(s.Summary.Warnings, "TrustRank did not converge, so it and spam mass are inexact")
	}
	spamMass = make([]float64, len(s.Ranks))
	for page, rank := range s.Ranks {
		if rank > 1e-300 {
			spamMass[page] = (rank - solved.Ranks[page]) / rank
		}
	}
	return solved.Ranks, spamMass, nil
}

func unit(pages, page int) []float64 {
	v := make([]float64, pages)
	v[page] = 1
	return v
}
