// Package run says what a run is: a graph, its ranks, and how they came about.
// It is plain data, and knows neither how a site is crawled nor how a run is stored.
package run

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

// Run is a ranked crawl, or a ranked graph file.
type Run struct {
	// ID is the number under which the run is saved, or 0.
	ID       int64
	Started  time.Time
	Settings *settings.Settings
	// Site is nil for a graph file. Its pages are those of Graph, in the same order.
	Site    *page.Site
	Graph   *layers.Graph
	Ranks   []float64
	Summary Summary
	Details

	// other is the run under the other model, once that has been ranked.
	other *Run
}

// Details are the bulky parts of a run. They are saved apart from its summary,
// as the document named [DetailsName].
type Details struct {
	Timeline []Moment `json:"timeline"`
	// AdsTxt is fetched if any page has ads.
	AdsTxt adstxt.Copies `json:"ads_txt"`
	// Refused is what rendered pages asked for in vain.
	Refused []page.Refused `json:"refused,omitempty"`
}

// DetailsName is the name of the saved [Details].
const DetailsName = "details"

// Moment is a point on a run's timeline, taken when the solver finished a block.
type Moment struct {
	Seconds float64 `json:"seconds"`
	Fetched int     `json:"fetched"`
	Solved  int     `json:"solved"`
}

// FromSite returns a site's run, which has no ranks yet.
func FromSite(site *page.Site, s *settings.Settings) *Run {
	return &Run{Settings: s, Site: site, Graph: s.Model.Graph(site)}
}

// FromFile returns a graph file's run, which has no ranks yet.
func FromFile(g *layers.Graph, s *settings.Settings) (*Run, error) {
	if !s.Model.Reader {
		return &Run{Settings: s, Graph: g}, nil
	}
	if !g.Input.HasPositions {
		return nil, ErrNotACrawl
	}
	input := *g.Input
	input.Weighted = true
	weighed := s.Model.Graph(input.Site)
	weighed.Input = &input
	return &Run{Settings: s, Graph: weighed}, nil
}

// LinkedSite returns the pages with their links as they stand, which a crawl
// and the export of an SEO tool have. For any other file it is nil.
func (r *Run) LinkedSite() *page.Site {
	if r.Site == nil && r.Graph.Input != nil {
		return r.Graph.Input.Site
	}
	return r.Site
}

// LookedForAds reports whether a page without ads is known to have none.
func (r *Run) LookedForAds() bool { return !r.Settings.Crawl.SkipAds }

// Rerank solves the run's graph afresh, by its settings.
func (r *Run) Rerank(ctx context.Context) error {
	start := time.Now()
	solved, err := solver.Solve(ctx, r.Graph.Graph, r.Settings.Solve)
	if err != nil {
		return err
	}
	r.Adopt(solved, start)
	return nil
}

// Adopt takes new ranks, from a solve that began at start.
func (r *Run) Adopt(solved *solver.Result, start time.Time) {
	warnings := r.Summary.Warnings
	r.Ranks, r.other = solved.Ranks, nil
	r.Summary = Summarize(solved, r.Settings.Solve.Damping, start)
	r.Summary.Warnings = warnings
}

// Warn adds a warning. A copy of the run does not get it too.
func (r *Run) Warn(warning string) {
	r.Summary.Warnings = append(slices.Clip(r.Summary.Warnings), warning)
}

// IsJavaScriptShell reports that the crawl saw only a start page whose scripts would have made its links.
// The crawler's warning is all that a saved run keeps of that.
func (r *Run) IsJavaScriptShell() bool {
	return slices.ContainsFunc(r.Summary.Warnings, func(warning string) bool { return strings.Contains(warning, "looks like a JavaScript shell") })
}
