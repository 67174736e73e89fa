// Package report makes the views of a run: the data behind them, the scripts that
// draw them, and a single HTML file of both. The web page shares the first two.
package report

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
)

// Lists other than the pages are cut to these lengths, so that a report stays small.
const (
	mostRows    = 2000
	mostSources = 5
	mostMoments = 400

	mostPagesOfAFinding = 50
)

// Data is what the views show.
type Data struct {
	Run      int64     `json:"run"`
	URL      string    `json:"url"`
	Started  time.Time `json:"started"`
	Complete bool      `json:"complete"`
	// AdsChecked is false if nobody looked for ads.
	AdsChecked bool           `json:"ads_checked"`
	Rendered   bool           `json:"rendered,omitempty"`
	Refused    []page.Refused `json:"refused,omitempty"`
	run.Summary
	// Counts are the lengths of lists before they were cut.
	Counts     map[string]int      `json:"counts"`
	Skipped    map[page.Reason]int `json:"skipped"`
	Pages      *Pages              `json:"pages"`
	Duplicates *ranking.Tally      `json:"duplicates,omitempty"`
	Broken     []ranking.Broken    `json:"broken"`
	Soft404s   []ranking.Broken    `json:"soft_404s"`
	Orphans    []string            `json:"orphans"`
	Audit      audit.Audit         `json:"audit"`
	Timeline   []run.Moment        `json:"timeline"`
}

// New gathers the data of a crawl and its audit.
func New(ctx context.Context, r *run.Run, found *audit.Audit) (*Data, error) {
	shown, err := found.Report(ctx, r)
	if err != nil {
		return nil, err
	}
	pages, err := newPages(ctx, r, shown.Pages)
	if err != nil {
		return nil, err
	}
	d := &Data{
		Run: r.ID, AdsChecked: r.LookedForAds(), URL: shown.URL, Started: r.Started, Complete: shown.Complete, Summary: shown.Summary,
		Skipped: map[page.Reason]int{}, Pages: pages, Duplicates: shown.Duplicates, Audit: trim(*found),
		Rendered: r.Settings.Crawl.Render, Refused: shown.Refused,
		Broken: trimBroken(shown.Broken), Soft404s: trimBroken(shown.Soft404s),
		Orphans: top.First(shown.Orphans, mostRows), Timeline: thin(r.Timeline),
		Counts: map[string]int{
			"links": shown.LinkCount, "redirects": len(shown.Redirects), "broken": len(shown.Broken), "orphans": len(shown.Orphans),
			"soft_404s": len(shown.Soft404s), "findings": len(found.Findings), "placements": len(found.Placements),
		},
	}
	for _, skip := range r.Site.Skipped {
		d.Skipped[skip.Reason]++
	}
	for _, f := range found.Findings {
		d.Counts[string(f.Severity)]++
	}
	for _, c := range found.Campaigns {
		d.Counts["campaign "+c.Domain] = len(c.Sightings)
		d.Counts["links to "+c.Domain] = len(c.PlainLinks)
	}
	return d, nil
}

func trimBroken(list []ranking.Broken) []ranking.Broken {
	list = top.First(list, mostRows)
	for i := range list {
		list[i].Sources = top.First(list[i].Sources, mostSources)
	}
	return list
}

func trim(a audit.Audit) audit.Audit {
	a.Findings, a.Sellers = slices.Clone(top.First(a.Findings, mostRows)), top.First(a.Sellers, mostRows)
	for i := range a.Findings {
		a.Findings[i].URLs = top.First(a.Findings[i].URLs, mostPagesOfAFinding)
	}
	a.Campaigns = slices.Clone(a.Campaigns)
	for i := range a.Campaigns {
		a.Campaigns[i].Sightings = top.First(a.Campaigns[i].Sightings, mostRows/10)
		a.Campaigns[i].PlainLinks = top.First(a.Campaigns[i].PlainLinks, mostRows/10)
	}
	size := func(p audit.Placement) (float64, int64) {
		return *cmp.Or(p.Cost, new(0.0)), *cmp.Or(p.Impressions, new(int64))
	}
	largest := slices.SortedStableFunc(slices.Values(a.Placements), func(x, y audit.Placement) int {
		xCost, xImpressions := size(x)
		yCost, yImpressions := size(y)
		return cmp.Or(cmp.Compare(yCost, xCost), cmp.Compare(yImpressions, xImpressions))
	})
	a.Placements = append([]audit.Placement{}, top.First(largest, mostRows)...)
	return a
}

func thin(timeline []run.Moment) []run.Moment {
	kept, step := []run.Moment{}, 1+len(timeline)/mostMoments
	for i, moment := range timeline {
		if i%step == 0 || i == len(timeline)-1 {
			kept = append(kept, moment)
		}
	}
	return kept
}
