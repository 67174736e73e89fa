package history

import (
	"context"
	"encoding/json"
	"time"

	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/store"
)

// Entry is a line of the list of runs.
type Entry struct {
	Run      int64        `json:"run"`
	URL      string       `json:"url"`
	Site     string       `json:"site"`
	Status   store.Status `json:"status"`
	Started  time.Time    `json:"started"`
	Seconds  float64      `json:"seconds"`
	Pages    int          `json:"page_count"`
	Complete bool         `json:"complete"`
	Error    string       `json:"error,omitempty"`
	run.Totals
}

// EntryOf describes a stored run.
func EntryOf(r store.Run) Entry {
	entry := Entry{
		Run:      r.ID,
		URL:      r.URL,
		Site:     r.Site,
		Status:   r.Status,
		Started:  r.Started.UTC(),
		Seconds:  r.Updated.Sub(r.Started).Seconds(),
		Pages:    r.Pages,
		Complete: r.Complete,
		Error:    r.Failure,
	}
	_ = json.Unmarshal(r.Summary, &entry.Totals) // A run without ranks has no summary, and so no totals.
	if given, err := SettingsOf(r); err == nil && given.Crawl.SkipAds {
		entry.AdRankShare = nil
	}
	return entry
}

// Entries describes stored runs.
func Entries(stored []store.Run) []Entry {
	entries := make([]Entry, len(stored))
	for i, r := range stored {
		entries[i] = EntryOf(r)
	}
	return entries
}

// Newest returns the newest run that a filter selects, or a zero one.
func Newest(ctx context.Context, db *store.Store, filter store.Filter) (store.Run, error) {
	filter.Limit = 1
	runs, err := db.Runs(ctx, filter)
	if len(runs) == 0 {
		return store.Run{}, err
	}
	return runs[0], nil
}
