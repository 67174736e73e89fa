package audit

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/siterank/siterank/crawler/page"
)

// Coverage is the site's ads, weighted by rank.
type Coverage struct {
	Share
	// ReachModel says what Reach means.
	ReachModel string  `json:"reach_model"`
	Networks   []Share `json:"networks"`
	Sections   []Share `json:"sections"`
	// Best are the sound pages with ads that have most reader rank for each slot.
	Best []AdPage `json:"best_pages"`
	// Unreached are the pages with ads that no link reaches.
	Unreached []AdPage `json:"unreached"`
	// BottomSlots counts the slots on the tenth of the pages that ranks lowest.
	BottomSlots int `json:"slots_in_lowest_decile"`
}

// Share is some pages with ads, and their part of the site's rank.
type Share struct {
	Name  string  `json:"name,omitempty"`
	Pages int     `json:"pages"`
	Slots int     `json:"slots"`
	Rank  float64 `json:"rank_share"`
	// ReaderRank is their part of the rank under the reader model.
	ReaderRank *float64 `json:"reader_rank_share,omitempty"`
	// Reach is null for a section, and at damping 1.
	Reach *float64 `json:"reach"`
}

// AdPage is a page with ads.
type AdPage struct {
	URL        string    `json:"url"`
	Rank       float64   `json:"rank"`
	ReaderRank *float64  `json:"reader_rank,omitempty"`
	Kind       page.Kind `json:"kind,omitempty"`
	// Slots is 0 where a loader makes them in the browser, so that they cannot be counted.
	Slots    int      `json:"slots"`
	Networks []string `json:"networks"`
}

const reachModel = "the chance that a visitor who starts at the home page, and clicks on with the damping as probability, " +
	"meets such a page at least once: a model, not traffic"

func (a *auditor) cover(ctx context.Context) (err error) {
	var all []int
	byNetwork, bySection, sections := map[string][]int{}, map[string][]int{}, a.SectionNames()
	for number, p := range a.adPages {
		all, bySection[sections[number]] = append(all, number), append(bySection[sections[number]], number)
		for _, network := range p.Ads.Networks {
			byNetwork[network] = append(byNetwork[network], number)
		}
	}
	c := &Coverage{ReachModel: reachModel, Share: a.share("", all), Networks: a.shares(byNetwork), Sections: a.shares(bySection), Unreached: []AdPage{}}
	c.Reach, err = a.Reach(ctx, all)
	for i := 0; i < len(c.Networks) && err == nil; i++ {
		c.Networks[i].Reach, err = a.Reach(ctx, byNetwork[c.Networks[i].Name])
	}
	percentile := a.percentiles()
	for _, number := range all {
		if decileOf(percentile(number)) == 10 {
			c.BottomSlots += a.Site.Pages[number].Ads.Slots
		}
	}
	a.Coverage = c
	return err
}

func (a *auditor) share(name string, pages []int) Share {
	s := Share{Name: name, Pages: len(pages), Rank: a.rankOf(pages)}
	if a.byReaders != nil {
		s.ReaderRank = new(sumAt(a.byReaders.Ranks, pages))
	}
	for _, number := range pages {
		if ads := a.Site.Pages[number].Ads; ads != nil {
			s.Slots += ads.Slots
		}
	}
	return s
}

func (a *auditor) shares(groups map[string][]int) []Share {
	shares := []Share{}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		shares = append(shares, a.share(name, groups[name]))
	}
	slices.SortStableFunc(shares, func(x, y Share) int { return cmp.Compare(y.Rank, x.Rank) })
	return shares
}

// percentiles returns, for a page, the percentage of pages that rank no higher.
func (a *auditor) percentiles() func(page int) float64 {
	sorted := slices.Sorted(slices.Values(a.Ranks))
	return func(page int) float64 {
		atMost, _ := slices.BinarySearch(sorted, a.Ranks[page]*(1+1e-9)) // equals differ by rounding
		return 100 * float64(atMost) / float64(len(sorted))
	}
}

// decileOf counts from 1 for the top tenth.
func decileOf(percentile float64) int { return min(10, 1+int((100-percentile)/10)) }
