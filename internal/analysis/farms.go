package analysis

import (
	"cmp"
	"slices"
)

// Farm is a target whose supporting pages link only back to it.
type Farm struct {
	Target     string  `json:"target"`
	TargetRank float64 `json:"target_rank"`
	// SupportShare is the part of the target's inflow by links that its supporters give.
	SupportShare float64 `json:"support_share"`
	Supporters   Group   `json:"supporters"`
}

// A few pages with only a "back" link are ordinary, and so is a page that has
// most of its rank from elsewhere.
const (
	leastSupporters   = 5
	leastSupportShare = 0.3
)

// Farms returns the likely link farms, by their targets' rank. Menus and
// pagination are none, as their pages link on to others. Nor is a crawl's start
// page, which any small site's pages lead back to.
func (s *Subject) Farms() []Farm {
	farms := []Farm{}
	for target := range s.Graph.Pages() {
		if len(s.Targets(target)) < leastSupporters || target == 0 && s.Site != nil {
			continue
		}
		var supporters []int
		var support, inflow float64
		for _, page := range slices.Compact(slices.Clone(s.Targets(target))) {
			back := s.Targets(int(page))
			if int(page) != target && len(back) > 0 && len(back) == int(s.Graph.Shares[page]) &&
				int(back[0]) == target && int(back[len(back)-1]) == target {
				supporters, support = append(supporters, int(page)), support+s.Ranks[page]
			}
		}
		for source, part := range s.Graph.LinksInto(target) {
			inflow += s.Ranks[source] * part
		}
		if len(supporters) >= leastSupporters && support > leastSupportShare*inflow {
			farms = append(farms, Farm{s.Graph.Names[target], s.Ranks[target], support / inflow, s.group(supporters)})
		}
	}
	slices.SortStableFunc(farms, func(a, b Farm) int { return cmp.Compare(b.TargetRank, a.TargetRank) })
	return farms
}
