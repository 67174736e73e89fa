package pipeline

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
	"github.com/siterank/siterank/store"
)

// ErrEmptyRun is returned for a run that ended, or still stands, before its first page.
var ErrEmptyRun = errors.New("has no pages")

// SettingsOf returns the settings that a run was made with.
func SettingsOf(run store.Run) (*settings.Settings, error) {
	var values settings.Values
	s := settings.Default()
	s.Crawl.URL = run.URL
	err := json.Unmarshal(run.Settings, &values)
	if err == nil {
		err = s.Apply(values)
	}
	if err != nil {
		return nil, fmt.Errorf("read the settings of run %d: %w", run.ID, err)
	}
	return s, nil
}

// Load returns a saved run. One that has not ended is ranked as far as it got.
func Load(ctx context.Context, db *store.Store, id int64) (*Result, error) {
	saved, err := db.Load(ctx, id)
	if err != nil {
		return nil, err
	}
	if len(saved.Site.Pages) == 0 {
		return nil, fmt.Errorf("run %d %w (%s)", id, ErrEmptyRun, cmp.Or(saved.Run.Failure, "it is "+string(saved.Run.Status)))
	}
	r := &Result{Run: id, Started: saved.Run.Started, Site: saved.Site, Ranks: saved.Ranks}
	if r.Settings, err = SettingsOf(saved.Run); err != nil {
		return nil, err
	}
	r.Graph = layers.FromSite(r.Site, r.Settings.Crawl.Nofollow)
	if r.Ranks == nil {
		r.Site.Skipped = unreached(r.Site, r.Settings.Crawl.Nofollow)
		return r, r.Rerank(ctx)
	}
	body, err := db.Document(ctx, id, detailsName)
	if err != nil {
		return nil, err
	}
	var bulk details
	if err = json.Unmarshal(saved.Run.Summary, &r.Summary); err == nil && body != nil {
		err = json.Unmarshal(body, &bulk)
	}
	if err != nil {
		return nil, fmt.Errorf("read the summary of run %d: %w", id, err)
	}
	r.Timeline, r.AdsTxt = bulk.Timeline, bulk.AdsTxt
	return r, nil
}

// Rerank solves the result's graph afresh, by its settings.
func (r *Result) Rerank(ctx context.Context) error {
	start := time.Now()
	solved, err := solver.Solve(ctx, r.Graph.Graph, r.Settings.Solve)
	if err == nil {
		r.Adopt(solved, start)
	}
	return err
}

// unreached lists what a run that has not ended still had to fetch.
func unreached(site *page.Site, nofollow page.Nofollow) []page.Skip {
	seen := map[string]bool{}
	for _, p := range site.Pages {
		seen[p.URL] = true
	}
	for _, hop := range site.Redirects {
		seen[hop.From] = true
	}
	var skips []page.Skip
	for _, p := range site.Pages {
		for _, link := range p.Links {
			if nofollow.Passes(link) && !seen[link.URL] {
				seen[link.URL], skips = true, append(skips, page.Skip{URL: link.URL, Reason: page.SkipInterrupted})
			}
		}
	}
	return skips
}

// Adopt takes new ranks, from a solve that began at start.
func (r *Result) Adopt(solved *solver.Result, start time.Time) {
	warnings := slices.Clip(r.Summary.Warnings)
	r.Ranks, r.Summary = solved.Ranks, ranking.Summarize(solved, r.Settings.Solve.Damping, start)
	r.Summary.Warnings = warnings
}
