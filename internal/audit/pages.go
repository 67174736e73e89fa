package audit

import (
	"context"
	"strings"

	"github.com/siterank/siterank/crawler/page"
)

// checkPages looks for what is wrong with the pages that carry ads.
func (a *auditor) checkPages(ctx context.Context) error {
	flagged := map[int]bool{}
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
		flagged[number] = flagged[number] || len(a.Findings) > before
	}
	return nil
}

func (a *auditor) checkPage(p *page.Page, rank float64) {
	networks := strings.Join(p.Ads.Networks, ", ")
	if len(p.Ads.Hidden) > 0 {
		a.flag(HiddenSlot, p.URL, rank, "an inline style hides %d of %d slots (%s)", len(p.Ads.Hidden), p.Ads.Slots, p.Ads.Hidden[0])
	}
	switch {
	case p.Broken():
		a.flag(ErrorPage, p.URL, rank, "it answers %d, and carries ads (%s)", p.Status, networks)
		return
	case p.Noindex:
		a.flag(NoindexPage, p.URL, rank, "it asks not to be indexed, and carries ads (%s)", networks)
	}
	if !p.BrokeOff() && p.Ads.Slots >= a.options.ThinSlots && p.Ads.Words < a.options.ThinWords {
		a.flag(ThinPage, p.URL, rank, "%d slots stand beside %d words of text", p.Ads.Slots, p.Ads.Words)
	}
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
