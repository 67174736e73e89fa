package audit

import (
	"cmp"
	"slices"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/numeric/top"
)

const mostBestPages = 50

// chooseBest lists the pages with most reader rank for each slot. It leaves out
// those that drew a finding, and those that nobody comes to read.
func (a *auditor) chooseBest(flagged map[int]bool) {
	kinds := a.Kinds(cmp.Or(a.byReaders, a.Run).Twins())
	best := []AdPage{}
	for number, p := range a.adPages {
		kind := kinds[number]
		if flagged[number] || kind != page.KindContent && kind != page.KindListing && kind != "" {
			continue
		}
		candidate := AdPage{URL: p.URL, Rank: a.Ranks[number], Kind: kind, Slots: p.Ads.Slots, Networks: p.Ads.Networks}
		if a.byReaders != nil {
			candidate.ReaderRank = &a.byReaders.Ranks[number]
		}
		best = append(best, candidate)
	}
	usual := a.usualSlots()
	perSlot := func(p AdPage) float64 { return *cmp.Or(p.ReaderRank, &p.Rank) / float64(cmp.Or(p.Slots, usual)) }
	slices.SortStableFunc(best, func(x, y AdPage) int { return cmp.Compare(perSlot(y), perSlot(x)) })
	a.Coverage.Best = top.First(best, mostBestPages)
}

// usualSlots stands in for the slots of a page on which they cannot be counted.
// It is the median of the pages on which they can.
func (a *auditor) usualSlots() int {
	var counted []int
	for _, p := range a.adPages {
		if p.Ads.Slots > 0 {
			counted = append(counted, p.Ads.Slots)
		}
	}
	if len(counted) == 0 {
		return 1
	}
	slices.Sort(counted)
	return counted[len(counted)/2]
}
