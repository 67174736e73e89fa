package diff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit"
)

// AdChange is a page of both runs whose ads differ.
type AdChange struct {
	URL    string `json:"url"`
	Before string `json:"before"`
	After  string `json:"after"`
}

// SellerChange is an account that came, went, or changed its standing in ads.txt.
type SellerChange struct {
	System string `json:"system"`
	ID     string `json:"id"`
	// Before and After are "absent", "authorized", "unauthorized" or "unchecked".
	Before string `json:"before"`
	After  string `json:"after"`
}

// CampaignLoss is a page that no longer leads to an advertiser.
type CampaignLoss struct {
	Advertiser string `json:"advertiser"`
	URL        string `json:"url"`
}

func describeAds(ads *page.Ads) string {
	if !ads.Present() {
		return "none"
	}
	return fmt.Sprintf("%s; slots: %d", strings.Join(ads.Networks, ", "), ads.Slots)
}

func (d *Diff) compareAds(url string, before, after *page.Ads) {
	if was, now := describeAds(before), describeAds(after); was != now {
		d.Ads = append(d.Ads, AdChange{url, was, now})
	}
}

// compareAudits takes nothing for gone that the later run could not have seen.
func (d *Diff) compareAudits(before, after Side, unconfirmed map[string]bool) {
	d.Sellers, d.Campaigns, d.ResolvedFindings = []SellerChange{}, []CampaignLoss{}, []audit.Finding{}
	d.NewFindings = onlyIn(after, before, func(audit.Finding, string) bool { return true })
	if !before.LookedForAds() || !after.LookedForAds() {
		return
	}
	d.ResolvedFindings = onlyIn(before, after, wasLookedAt(after, unconfirmed))
	d.compareSellers(before.Audit.Sellers, after.Audit.Sellers, len(unconfirmed) == 0 && !lacksAdsTxt(after))
	for _, later := range after.Audit.Campaigns {
		for _, earlier := range before.Audit.Campaigns {
			if earlier.Domain == later.Domain {
				d.compareCampaign(earlier, later, unconfirmed)
				break
			}
		}
	}
}

func (d *Diff) compareSellers(before, after []audit.Seller, sawEveryPage bool) {
	was, now := standings(before), standings(after)
	for _, seller := range slices.Concat(after, before) {
		change := SellerChange{System: seller.System, ID: seller.ID, Before: was(seller), After: now(seller)}
		isCertain := sawEveryPage || change.After != "absent" && change.After != "unchecked"
		if change.Before != change.After && isCertain && !slices.Contains(d.Sellers, change) {
			d.Sellers = append(d.Sellers, change)
		}
	}
}

// compareCampaign does not let a plain link make up for an ad that is gone.
func (d *Diff) compareCampaign(before, after audit.Campaign, unconfirmed map[string]bool) {
	kindNow := map[string]string{}
	for _, sighting := range slices.Concat(after.Sightings, after.PlainLinks) {
		kindNow[sighting.URL] = sighting.Kind
	}
	for _, sighting := range slices.Concat(before.Sightings, before.PlainLinks) {
		kind := kindNow[sighting.URL]
		isGone := kind == "" || kind == audit.PlainLink && sighting.Kind != audit.PlainLink
		if isGone && !unconfirmed[sighting.URL] {
			d.Campaigns = append(d.Campaigns, CampaignLoss{Advertiser: after.Domain, URL: sighting.URL})
		}
	}
}

func standings(sellers []audit.Seller) func(audit.Seller) string {
	verdicts := map[[2]string]*bool{}
	for _, s := range sellers {
		verdicts[[2]string{s.System, s.ID}] = s.Authorized
	}
	return func(s audit.Seller) string {
		switch verdict, present := verdicts[[2]string{s.System, s.ID}]; {
		case !present:
			return "absent"
		case verdict == nil:
			return "unchecked"
		case *verdict:
			return "authorized"
		}
		return "unauthorized"
	}
}
