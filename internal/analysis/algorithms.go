package analysis

import (
	"context"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run/ranking"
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

// Algorithms lists them.
func Algorithms() []string { return []string{PageRank, Authority, Hub, InDegree, TrustRank, SpamMass} }

// ParseAlgorithms checks a list of names, and spells out "hits" and "all".
func ParseAlgorithms(names []string) (list []string, err error) {
	known := Algorithms()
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
	// Rows, if not 0, says that only so many top pages will be shown.
	Rows int
}

// WithoutTrust leaves out the algorithms that need trusted pages.
func WithoutTrust(algorithms []string) []string {
	return slices.DeleteFunc(slices.Clone(algorithms), func(name string) bool { return name == TrustRank || name == SpamMass })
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
	if focus != nil {
		c.Rows = 0
	}
	r := ranking.TopOf(s.Run, c.Rows)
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
		for _, place := range top.Highest(pick(scores[algorithm], shown), min(c.Top, len(shown))) {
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
