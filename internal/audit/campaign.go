package audit

import (
	"context"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/ads"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Campaign is the pages that lead to one advertiser.
type Campaign struct {
	Domain    string     `json:"domain"`
	Rank      float64    `json:"rank_share"`
	Reach     *float64   `json:"reach"`
	Sightings []Sighting `json:"pages"`
}

// Sighting is the first thing on a page that leads to the advertiser.
type Sighting struct {
	URL  string  `json:"url"`
	Rank float64 `json:"rank"`
	// Kind is "link", "sponsored link", "banner", "pixel", "frame" or "script".
	Kind   string `json:"kind"`
	Target string `json:"target"`
}

func (a *auditor) findCampaigns(ctx context.Context) error {
	for _, domain := range a.options.Advertisers {
		var pages []int
		seen, leads := map[int]page.Embed{}, leadsTo(domain)
		for number, p := range a.Site.Pages {
			if embed, found := sight(p, leads); found {
				pages, seen[number] = append(pages, number), embed
			}
		}
		reach, err := a.Reach(ctx, pages)
		if err != nil {
			return err
		}
		campaign := Campaign{Domain: domain, Rank: a.rankOf(pages), Reach: reach, Sightings: []Sighting{}}
		for _, number := range a.byRank(pages) {
			campaign.Sightings = append(campaign.Sightings, Sighting{a.Graph.Names[number], a.Ranks[number], seen[number].Kind, seen[number].URL})
		}
		a.Campaigns = append(a.Campaigns, campaign)
	}
	return nil
}

// leadsTo returns a test for URLs that remembers its answers, as most links are on many pages.
func leadsTo(domain string) func(url string) bool {
	known := map[string]bool{}
	return func(url string) bool {
		leads, seen := known[url]
		if !seen {
			leads = slices.ContainsFunc(ads.Destinations(url), func(host string) bool { return weburl.Within(host, domain) })
			known[url] = leads
		}
		return leads
	}
}

func sight(p *page.Page, leads func(string) bool) (page.Embed, bool) {
	for _, link := range p.AllLinks() {
		if (link.External || strings.Contains(link.URL, "?")) && leads(link.URL) {
			if link.Sponsored {
				return page.Embed{Kind: "sponsored link", URL: link.URL}, true
			}
			return page.Embed{Kind: "link", URL: link.URL}, true
		}
	}
	if p.Ads != nil {
		if at := slices.IndexFunc(p.Ads.Embeds, func(e page.Embed) bool { return leads(e.URL) }); at >= 0 {
			return p.Ads.Embeds[at], true
		}
	}
	return page.Embed{}, false
}
