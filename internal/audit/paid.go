package audit

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/internal/web/weburl"
)

// CampaignPart is what an audit is given as one of many.
type CampaignPart struct {
	// Directories hold the sellers.json of each system in the options, already read.
	Directories map[string]adstxt.Directory
	// IsSideEntrance is set if the crawl could not begin at the site's home page, and so proves no page unlinked.
	IsSideEntrance bool
	// FetchUntil is the time after which no more paid pages are requested.
	FetchUntil time.Time
}

// checkPaidPages looks for what marks made-for-advertising inventory: pages for bought visitors, kept apart from those for readers.
func (a *auditor) checkPaidPages(context.Context) error {
	if a.options.Campaign == nil {
		return nil
	}
	var paid []*page.Page
	isPaid := map[string]bool{}
	for _, p := range a.Placements {
		if !isMeasurable(p.fetched) || isPaid[p.fetched.URL] {
			continue
		}
		paid, isPaid[p.fetched.URL] = append(paid, p.fetched), true
		if p.State != Ranked && p.fetched.Ads.Present() {
			a.paidBeyondCrawl = append(a.paidBeyondCrawl, p.fetched)
		}
		if p.State == Unknown && p.fetched.Ads.Present() { // The others are checked with the site's pages, or as unlinked.
			a.checkPage(p.fetched, 0)
		}
	}
	a.checkSideSubdomains()
	a.checkAdLoad(paid, isPaid)
	return nil
}

func (a *auditor) checkSideSubdomains() {
	byHost := map[string][]string{}
	for _, p := range a.Placements {
		if host := weburl.Host(p.end); p.isOnSideHost && p.fetched.Ads.Present() && !slices.Contains(byHost[host], p.end) {
			byHost[host] = append(byHost[host], p.end)
		}
	}
	for _, host := range slices.Sorted(maps.Keys(byHost)) {
		pages := english.Plural(len(byHost[host]), "paid page", "")
		f := a.flag(SideSubdomain, "", 0, "%s has %s, and none of the main site's %d pages links to it", host, pages, len(a.Site.Pages))
		if !a.Site.Complete() {
			f.Severity = Low
			f.Detail += "; the crawl was cut short, so another page may"
		}
		a.concern(f, host, nil, byHost[host]...)
	}
}

// adLoad is what the pages that readers reach carry.
type adLoad struct {
	// slots is the count that nine in ten stay within, and wordsPerSlot the median, or 0 if none has a slot.
	slots, wordsPerSlot int
}

func certainSlots(p *page.Page) int {
	if !p.Ads.Present() {
		return 0
	}
	return p.Ads.Slots - p.Ads.Guessed
}

// usualAdLoad is unknown where most ads come from a loader, as its slots cannot be counted.
func (a *auditor) usualAdLoad(isPaid map[string]bool) (usual adLoad, isKnown bool) {
	var slots, wordsPerSlot []int
	loaders := 0
	for _, p := range a.Site.Pages {
		if !isMeasurable(p) || isPaid[p.URL] {
			continue
		}
		count := certainSlots(p)
		slots = append(slots, count)
		if count > 0 {
			wordsPerSlot = append(wordsPerSlot, p.Ads.Words/count)
		} else if p.Ads.Present() {
			loaders++
		}
	}
	if len(slots) == 0 || loaders > len(wordsPerSlot) {
		return adLoad{}, false
	}
	slices.Sort(slots)
	slices.Sort(wordsPerSlot)
	usual.slots = slots[len(slots)*9/10]
	if len(wordsPerSlot) > 0 {
		usual.wordsPerSlot = wordsPerSlot[len(wordsPerSlot)/2]
	}
	return usual, true
}

// checkAdLoad spares a long story, which has more slots only because it has more text.
func (a *auditor) checkAdLoad(paid []*page.Page, isPaid map[string]bool) {
	const times, fewestMore, sparse = 3, 4, 200 // The last is words for each slot.
	usual, isKnown := a.usualAdLoad(isPaid)
	if !isKnown {
		return
	}
	for _, p := range paid {
		slots := certainSlots(p)
		if slots < max(times*usual.slots, usual.slots+fewestMore) {
			continue
		}
		if perSlot := p.Ads.Words / slots; perSlot < sparse && (usual.wordsPerSlot == 0 || 2*perSlot <= usual.wordsPerSlot) {
			a.flag(HeavyPaidPage, p.URL, a.rankAt(p.URL), "it has %d slots beside %s, while nine in ten of the pages that readers reach have at most %d",
				slots, english.Plural(p.Ads.Words, "word", ""), usual.slots)
		}
	}
}
