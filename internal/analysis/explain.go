package analysis

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Explanation says where a page's rank comes from. Its links' amounts and
// Teleport add up to Rank, within the ranks' error bound.
type Explanation struct {
	Run  int64   `json:"run,omitempty"`
	URL  string  `json:"url"`
	Rank float64 `json:"rank"`
	// Teleport is its part of the random jumps, those from dead ends and lost shares included.
	Teleport float64        `json:"teleport"`
	Links    []Contribution `json:"links"`
	// FoldedInto is set for a canonical twin under the reader model: the page that gets all its rank.
	FoldedInto string `json:"folded_into,omitempty"`
	// Path is a shortest way by clicks from the start page, or empty if there is none.
	Path []string `json:"path"`
}

// Contribution is what one page's links give to another.
type Contribution struct {
	From   string  `json:"from"`
	Amount float64 `json:"amount"`
	// Rank and Outlinks are the linking page's.
	Rank     float64 `json:"from_rank"`
	Outlinks int     `json:"from_outlinks"`
	Anchor   string  `json:"anchor,omitempty"`
}

// carried is the rank that a link passes on, if it has this part of its source's rank.
func (s *Subject) carried(source int32, part float64) float64 {
	return s.Settings.Solve.Damping * s.Ranks[source] * part
}

// Teleports returns what each page gets by random jumps, those from dead ends and lost shares included.
func (s *Subject) Teleports() []float64 {
	jumping := 1.0
	for link, source := range s.Graph.Sources {
		jumping -= s.carried(source, s.Graph.Part(link))
	}
	teleports := shares(s.teleportWeights(), len(s.Ranks))
	floats.Scale(max(0, jumping), teleports)
	return teleports
}

// Explain accounts for one page's rank.
func (s *Subject) Explain(page int) *Explanation {
	e := &Explanation{
		Run:      s.ID,
		URL:      s.Graph.Names[page],
		Rank:     s.Ranks[page],
		Teleport: s.Teleports()[page],
		Links:    []Contribution{},
		Path:     s.pathTo(page),
	}
	if original := s.original(page); original != page {
		e.FoldedInto = s.Graph.Names[original]
	}
	amounts := map[int32]float64{}
	for source, part := range s.Graph.LinksInto(page) {
		amounts[source] += s.carried(source, part)
	}
	for _, source := range slices.Sorted(maps.Keys(amounts)) {
		e.Links = append(e.Links, Contribution{
			From:     s.Graph.Names[source],
			Amount:   amounts[source],
			Rank:     s.Ranks[source],
			Outlinks: int(s.Graph.Shares[source]),
			Anchor:   s.anchor(source, page),
		})
	}
	slices.SortStableFunc(e.Links, func(a, b Contribution) int { return cmp.Compare(b.Amount, a.Amount) })
	return e
}

func (s *Subject) anchor(source int32, target int) string {
	site := s.LinkedSite()
	if site == nil {
		return ""
	}
	for _, link := range site.Pages[source].AllLinks() {
		if end, found := s.numbers()[link.URL]; found && s.original(end) == target {
			return link.Anchor
		}
	}
	return ""
}

// Parents gives each page's predecessor on a shortest path from the start page:
// -1 where there is none, and the start page itself for that.
func (s *Subject) Parents() []int32 {
	parents := slices.Repeat([]int32{-1}, s.Graph.Pages())
	parents[0] = 0
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		for _, target := range s.Targets(int(queue[0])) {
			if parents[target] < 0 {
				parents[target], queue = queue[0], append(queue, target)
			}
		}
	}
	return parents
}

func (s *Subject) pathTo(page int) []string {
	parents := s.Parents()
	if parents[page] < 0 {
		return []string{}
	}
	path := []string{s.Graph.Names[page]}
	for page != 0 {
		page = int(parents[page])
		path = append(path, s.Graph.Names[page])
	}
	slices.Reverse(path)
	return path
}
