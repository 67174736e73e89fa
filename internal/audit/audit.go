// Package audit tells an advertiser which pages carry ads, how much those pages
// matter, and what looks wrong. It reads documents only, and never requests an ad.
package audit

import (
	"context"
	"fmt"
	"slices"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/web/adstxt"
)

// Audit is what an audit adds to a ranking.
type Audit struct {
	Coverage   *Coverage   `json:"ads"`
	Campaigns  []Campaign  `json:"advertisers"`
	Sellers    []Seller    `json:"sellers"`
	Findings   []Finding   `json:"findings"`
	Placements []Placement `json:"placements"`
	Spend      *Spend      `json:"placement_summary,omitempty"`
	Notes      []string    `json:"notes,omitempty"`
}

// Report is an audit as it is shown.
type Report struct {
	*ranking.Ranking
	*Audit
}

type auditor struct {
	*analysis.Subject
	*Audit
	options *Options
	// crawler is nil for an audit without requests.
	crawler *crawler.Crawler
	files   []*adstxt.File // of the subject's AdsTxt
}

// Run audits a crawl. It fetches orphans and placements that the crawl did not
// reach, and ads.txt if the crawl has none.
func Run(ctx context.Context, r *pipeline.Result, o *Options) (*Audit, error) {
	c, err := crawler.New(r.Settings.Crawl)
	if err != nil {
		return nil, err
	}
	if r.AdsTxt == nil {
		r.AdsTxt = adstxt.Fetch(ctx, c, r.Graph.Names)
	}
	return run(ctx, r, o, c)
}

func run(ctx context.Context, r *pipeline.Result, o *Options, c *crawler.Crawler) (*Audit, error) {
	a := &auditor{Subject: analysis.Of(r), Audit: &Audit{Notes: slices.Clone(o.notes)}, options: o, crawler: c}
	for _, step := range []func(context.Context) error{a.cover, a.findCampaigns, a.checkSellers, a.checkPages, a.checkUnreached} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	a.sortFindings()
	a.Campaigns, a.Sellers = ranking.NonNil(a.Campaigns), ranking.NonNil(a.Sellers)
	a.Findings, a.Placements = ranking.NonNil(a.Findings), ranking.NonNil(a.Placements)
	return a.Audit, ctx.Err()
}

func (a *auditor) notef(format string, args ...any) {
	a.Notes = append(a.Notes, fmt.Sprintf(format, args...))
}

// adPages yields the pages that have ads.
func (a *auditor) adPages(yield func(number int, p *page.Page) bool) {
	for number, p := range a.Site.Pages {
		if p.Ads.Present() && !yield(number, p) {
			return
		}
	}
}

// Report joins the audit to its crawl's ranking.
func (a *Audit) Report(r *pipeline.Result) Report {
	type key struct{ file, system, id string }
	verdicts := map[key]*bool{}
	for _, s := range a.Sellers {
		verdicts[key{s.AdsTxt, s.System, s.ID}] = s.Authorized
	}
	shown := r.Ranking()
	for i := range shown.Pages {
		p := &shown.Pages[i]
		found := r.Site.Pages[p.Number].Ads
		if p.Ads = (&ranking.Ads{State: StateOf(found), Networks: []string{}, Accounts: []ranking.Account{}}); !found.Present() {
			continue
		}
		p.Ads.Networks, p.Ads.Slots = found.Networks, found.Slots
		for _, account := range found.Accounts {
			verdict := verdicts[key{adsTxtOf(r, p.URL), account.System, account.ID}]
			p.Ads.Accounts = append(p.Ads.Accounts, ranking.Account{Network: account.Network, System: account.System, ID: account.ID, Authorized: verdict})
		}
	}
	return Report{shown, a}
}

// StateOf is "slots", "loader" or "none". A loader makes slots that served HTML does not show.
func StateOf(ads *page.Ads) string {
	switch {
	case !ads.Present():
		return "none"
	case ads.Slots == 0:
		return "loader"
	}
	return "slots"
}
