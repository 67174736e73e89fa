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

func (d *Diff) compareAudits(before, after *audit.Audit, unconfirmed map[string]bool) {
	d.NewFindings = onlyIn(after.Findings, before.Findings)
	d.ResolvedFindings = slices.DeleteFunc(onlyIn(before.Findings, after.Findings), func(f audit.Finding) bool { return unconfirmed[f.URL] })
	d.Sellers, d.Campaigns = []SellerChange{}, []CampaignLoss{}
	was, now := standings(before.Sellers), standings(after.Sellers)
	for _, seller := range slices.Concat(after.Sellers, before.Sellers) {
		change := SellerChange{seller.System, seller.ID, was(seller), now(seller)}
		if change.Before != change.After && !slices.Contains(d.Sellers, change) && (change.After != "absent" || len(unconfirmed) == 0) {
			d.Sellers = append(d.Sellers, change)
		}
	}
	for _, campaign := range after.Campaigns {
		still := map[string]bool{}
		for _, sighting := range campaign.Sightings {
			still[sighting.URL] = true
		}
		if at := slices.IndexFunc(before.Campaigns, func(c audit.Campaign) bool { return c.Domain == campaign.Domain }); at >= 0 {
			for _, sighting := range before.Campaigns[at].Sightings {
				if !still[sighting.URL] && !unconfirmed[sighting.URL] {
					d.Campaigns = append(d.Campaigns, CampaignLoss{campaign.Domain, sighting.URL})
				}
			}
		}
	}
}

func onlyIn(these, others []audit.Finding) []audit.Finding {
	known := map[[2]string]bool{}
	for _, f := range others {
		known[[2]string{f.Code, f.Subject}] = true
	}
	return slices.DeleteFunc(append([]audit.Finding{}, these...), func(f audit.Finding) bool { return known[[2]string{f.Code, f.Subject}] })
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
