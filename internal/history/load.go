// Package history reads saved runs back from the store, with the audits that are kept beside them.
package history

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/store"
)

// ErrEmptyRun is returned for a run that ended, or still stands, before its first page.
var ErrEmptyRun = errors.New("has no pages")

// Load returns a saved run. One that has not ended is ranked as far as it got.
//
// A program that uses the store as a library may keep anything, or nothing, as a
// run's settings and summary. Such a run is ranked afresh, and says so.
func Load(ctx context.Context, db *store.Store, id int64) (*run.Run, error) {
	saved, err := db.Compact().Load(ctx, id)
	if err != nil {
		return nil, err
	}
	if len(saved.Site.Pages) == 0 {
		return nil, fmt.Errorf("run %d %w (%s)", id, ErrEmptyRun, cmp.Or(saved.Run.Failure, "it is "+string(saved.Run.Status)))
	}
	saved.Run.URL = cmp.Or(saved.Run.URL, saved.Site.Pages[0].URL)
	given, err := SettingsOf(saved.Run)
	if err != nil {
		return nil, err
	}
	r := run.FromSite(saved.Site, given)
	r.ID, r.Started = id, saved.Run.Started

	summary, isOurs := summaryOf(saved.Run)
	switch {
	case isOurs && saved.Ranks != nil:
		r.Ranks, r.Summary = saved.Ranks, summary
		return r, loadDetails(ctx, db, r)
	case saved.Ranks != nil:
		r.Warn(fmt.Sprintf("run %d was saved by another program, which did not say how it ranked the pages: "+
			"they were ranked afresh, at damping %v", id, given.Solve.Damping))
	case saved.Run.Status != store.Done:
		for _, url := range given.Model.Unreached(r.Site) {
			r.Site.Skipped = append(r.Site.Skipped, page.Skip{URL: url, Reason: page.SkipInterrupted})
		}
	}
	return r, r.Rerank(ctx)
}

func summaryOf(stored store.Run) (summary run.Summary, isOurs bool) {
	err := json.Unmarshal(stored.Summary, &summary)
	return summary, err == nil && summary.Solver.Method != ""
}

func loadDetails(ctx context.Context, db *store.Store, r *run.Run) error {
	body, err := db.Document(ctx, r.ID, run.DetailsName)
	if err != nil || body == nil {
		return err
	}
	if err := json.Unmarshal(body, &r.Details); err != nil {
		return fmt.Errorf("read the details of run %d: %w", r.ID, err)
	}
	return nil
}

// SettingsOf returns the settings that a run was made with. Where another
// program saved settings of its own, it returns the defaults.
func SettingsOf(stored store.Run) (*settings.Settings, error) {
	s := settings.Default()
	var values settings.Values
	err := json.Unmarshal(stored.Settings, &values)
	if err == nil {
		err = s.Apply(values)
	}
	if err != nil && values.AreSaved() {
		return nil, fmt.Errorf("read the settings of run %d: %w", stored.ID, err)
	}
	if err != nil {
		s = settings.Default()
	}
	s.Crawl.URL = stored.URL
	s.Crawl.Browser = ""           // A database must not choose which program runs here.
	s.Solve.SkipValidation = false // It was the wish of one command, and says nothing of later ranks.
	return s, nil
}
