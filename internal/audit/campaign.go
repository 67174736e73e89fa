package audit

import (
	"context"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/ads"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Campaign is the pages with an ad that leads to one advertiser.
type Campaign struct {
	Domain    string     `json:"domain"`
	Rank      float64    `json:"rank_share"`
	Reach     *float64   `json:"reach"`
	Sightings []Sighting `json:"pages"`
	// PlainLinks are the pages that only link there, as an article may. They count toward neither Rank nor Reach.
	PlainLinks []Sighting `json:"plain_links,omitzero"`
}

// Sighting is the first thing on a page that leads to the advertiser.
type Sighting struct {
	URL  string  `json:"url"`
	Rank float64 `json:"rank"`
	// Kind is [PlainLink], "sponsored link", "tracked link", "banner", "pixel", "frame" or "script".
	Kind   string `json:"kind"`
	Target string `json:"target"`
}

// PlainLink is the kind of a link that nothing marks as paid for.
const PlainLink = "link"

func (a *auditor) findCampaigns(ctx context.Context) error {
	if len(a.options.Advertisers) == 0 {
		return nil
	}
	markers, err := ads.NewMarkers(a.Settings.Crawl.AdMarkers)
	if err != nil {
		return err
	}
	for _, domain := range a.options.Advertisers {
		var withAds, withLinks []int
		seen, leads := map[int]page.Embed{}, leadsTo(domain)
		for number, p := range a.Site.Pages {
			switch embed := sight(p, leads, markers); embed.Kind {
			case "":
			case PlainLink:
				withLinks, seen[number] = append(withLinks, number), embed
			default:
				withAds, seen[number] = append(withAds, number), embed
			}
		}
		reach, err := a.Reach(ctx, withAds)
		if err != nil {
			return err
		}
		a.Campaigns = append(a.Campaigns, Campaign{
			Domain: domain, Rank: a.rankOf(withAds), Reach: reach,
			Sightings: a.sightings(withAds, seen), PlainLinks: a.sightings(withLinks, seen),
		})
	}
	return nil
}

func (a *auditor) sightings(pages []int, seen map[int]page.Embed) []Sighting {
	list := []Sighting{}
	for _, number := range a.byRank(pages) {
		list = append(list, Sighting{URL: a.Graph.Names[number], Rank: a.Ranks[number], Kind: seen[number].Kind, Target: seen[number].URL})
	}
	return list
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

// sight returns the first ad that leads to the advertiser, or else the first plain link, or else nothing.
func sight(p *page.Page, leads func(string) bool, markers *ads.Markers) (plain page.Embed) {
	for _, link := range p.AllLinks() {
		switch {
		case !link.External && !strings.Contains(link.URL, "?") || !leads(link.URL):
		case link.Sponsored:
			return page.Embed{Kind: "sponsored link", URL: link.URL}
		case markers.IsPaid(link.URL):
			return page.Embed{Kind: "tracked link", URL: link.URL}
		case plain.Kind == "":
			plain = page.Embed{Kind: PlainLink, URL: link.URL}
		}
	}
	if p.Ads != nil {
		if at := slices.IndexFunc(p.Ads.Embeds, func(e page.Embed) bool { return leads(e.URL) }); at >= 0 {
			return p.Ads.Embeds[at]
		}
	}
	return plain
}
