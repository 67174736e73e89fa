package audit

import (
	"context"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/crawler/page"
)

// checkPages looks for what is wrong with the pages that carry ads.
func (a *auditor) checkPages(ctx context.Context) error {
	flagged := map[int]bool{}
	for _, f := range a.Findings {
		if number, isRanked := a.Lookup(f.URL); isRanked && f.IsMeasured && f.Code != UnauthorizedSeller {
			flagged[number] = true
		}
	}
	defer a.chooseBest(flagged)
	if a.Coverage.Pages == 0 {
		return nil
	}
	_, spamMass, err := a.byLinks.Trust(ctx, nil)
	if err != nil {
		return err
	}
	a.checkFarms(flagged)
	for number, p := range a.adPages {
		before, rank := len(a.Findings), a.Ranks[number]
		a.checkPage(p, rank)
		// Trust fades with depth, so any deep page has high spam mass. It tells only where rank is high too.
		if times := a.byLinks.Ranks[number] * float64(len(a.Ranks)); spamMass[number] >= a.options.SpamMass && times >= a.options.SpamRank {
			a.flag(HighSpamMass, p.URL, rank, "it has %.1f times the average rank, and a spam mass of %.2f: little of that comes from the home page",
				times, spamMass[number])
		}
		flagged[number] = flagged[number] || slices.ContainsFunc(a.Findings[before:], func(f Finding) bool { return !a.isOutdated(f) })
	}
	return nil
}

func (a *auditor) checkPage(p *page.Page, rank float64) {
	if isOnlyGuessed(p.Ads) {
		return
	}
	networks := strings.Join(p.Ads.Networks, ", ")
	if len(p.Ads.Hidden) > 0 {
		a.flag(HiddenSlot, p.URL, rank, "an inline style hides %d of %s (%s), though a script may show it later",
			len(p.Ads.Hidden), english.Plural(p.Ads.Slots, "slot", ""), p.Ads.Hidden[0])
	}
	switch {
	case p.Broken():
		a.flag(ErrorPage, p.URL, rank, "it answers %d, and carries ads (%s)", p.Status, networks)
		return
	case p.Noindex:
		a.flag(NoindexPage, p.URL, rank, "it asks not to be indexed, and carries ads (%s)", networks)
	}
	if a.isThin(p) {
		a.flag(ThinPage, p.URL, rank, "%d slots stand beside %s of text", p.Ads.Slots, english.Plural(p.Ads.Words, "word", ""))
	}
}

// isOnlyGuessed reports that nothing but the names of some empty elements speaks of ads. That is too little for a finding.
func isOnlyGuessed(ads *page.Ads) bool {
	return ads.Guessed > 0 && ads.Guessed == ads.Slots && slices.Equal(ads.Networks, []string{"unknown"})
}

// isThin needs to have seen all that the page offers. What a list of stories offers is its links.
func (a *auditor) isThin(p *page.Page) bool {
	const fewestListed = 10
	if p.Ads.Slots-p.Ads.Guessed < a.options.ThinSlots || p.Ads.Words >= a.options.ThinWords {
		return false
	}
	listed := 0
	for _, link := range p.AllLinks() {
		if link.ContentPlace > 0 && !link.External && strings.Count(link.Anchor, " ")+len(link.Anchor)/16 >= 2 {
			listed++
		}
	}
	isCutShort := strings.HasPrefix(p.Problem, "cut short")
	return !isCutShort && !p.Ads.HasUnseenContent && (p.Kind != page.KindListing || listed < fewestListed)
}

func (a *auditor) checkFarms(flagged map[int]bool) {
	for _, farm := range a.byLinks.Farms() {
		var pages []int
		for _, url := range append([]string{farm.Target}, farm.Supporters.Pages...) {
			if number, _ := a.Lookup(url); a.Site.Pages[number].Ads.Present() {
				pages, flagged[number] = append(pages, number), true
			}
		}
		if len(pages) > 0 {
			a.concern(a.flag(LinkFarm, "", 0, "%d pages link only back to %s; pages with ads in this group: %d",
				farm.Supporters.Count, farm.Target, len(pages)), farm.Target, pages)
		}
	}
}
