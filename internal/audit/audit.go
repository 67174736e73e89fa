// Package audit tells an advertiser which pages carry ads, how much those pages
// matter, and what looks wrong. It never requests an ad.
package audit

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/run"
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
	// Layouts are the pages that were opened in the browser, and RefusedInLayouts what they asked for in vain.
	Layouts          []Measurement  `json:"layouts,omitempty"`
	RefusedInLayouts []page.Refused `json:"refused_in_layouts,omitempty"`
	Notes            []string       `json:"notes,omitempty"`
}

// Web makes the requests that an audit needs beyond its crawl.
type Web interface {
	// Probe fetches some pages, and requests only URLs that allow accepts, at every hop.
	Probe(ctx context.Context, urls []string, allow func(url string) bool) []page.Visit
	// Measure opens some pages in the browser.
	Measure(ctx context.Context, urls []string) ([]page.Layout, error)
	// Refused lists what pages in the browser have asked for in vain, and Warnings what else the user should know of them.
	Refused() []page.Refused
	Warnings() []string
	// AdsTxt gets the files that govern the pages at some URLs, the first of which is the start page.
	AdsTxt(ctx context.Context, urls []string) adstxt.Copies
	// Open streams a file that the user named.
	Open(ctx context.Context, url string) (io.ReadCloser, error)
}

type auditor struct {
	*analysis.Subject
	*Audit
	// byLinks is the subject under the links model, which all findings go by, so
	// that they do not depend on the model. byReaders is nil if the run lacks the data.
	byLinks   *analysis.Subject
	byReaders *run.Run
	options   *Options
	// web is nil for an audit without requests.
	web   Web
	files []*adstxt.File // of the subject's AdsTxt
	// paidBeyondCrawl are the pages with ads that a campaign paid for and the crawl did not rank.
	paidBeyondCrawl []*page.Page
}

// Run audits a crawl. It fetches orphans and placements that the crawl did not
// reach, and ads.txt if the crawl has none.
func Run(ctx context.Context, r *run.Run, o *Options, web Web) (*Audit, error) {
	if r.AdsTxt == nil && web != nil {
		r.AdsTxt = web.AdsTxt(ctx, r.Graph.Names)
	}
	// Each list starts empty, so that JSON shows [] and not null.
	found := &Audit{
		Campaigns:  []Campaign{},
		Sellers:    []Seller{},
		Findings:   []Finding{},
		Placements: []Placement{},
		Notes:      slices.Clone(o.read.Notes),
	}
	a := &auditor{Subject: analysis.Of(r), Audit: found, options: o, web: web}
	steps := []func(context.Context) error{
		a.rankByBothModels, a.cover, a.findCampaigns, a.checkUnreached, a.checkPaidPages, a.measure, a.checkSellers, a.checkPages,
	}
	for _, step := range steps {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	a.Findings = slices.DeleteFunc(a.Findings, a.isOutdated)
	a.sumSpend()
	a.noteBrowser()
	a.Findings = grouped(a.Findings)
	a.sortFindings()
	return found, ctx.Err()
}

// Offline returns what a crawl's own data show, without any request.
func Offline(ctx context.Context, r *run.Run) (*Audit, error) {
	return Run(ctx, r, DefaultOptions(), nil)
}

func (a *auditor) rankByBothModels(ctx context.Context) error {
	byLinks, err := a.ByLinks(ctx)
	if err != nil {
		return err
	}
	a.byLinks = a.Subject
	if byLinks != a.Run {
		a.byLinks = analysis.Of(byLinks)
	}
	a.byReaders, err = a.ByReaders(ctx)
	return err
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
