package ranking

import (
	"encoding/json"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/store"
)

// Run is a line of the run history.
type Run struct {
	Run      int64        `json:"run"`
	URL      string       `json:"url"`
	Site     string       `json:"site"`
	Status   store.Status `json:"status"`
	Started  time.Time    `json:"started"`
	Seconds  float64      `json:"seconds"`
	Pages    int          `json:"page_count"`
	Complete bool         `json:"complete"`
	Error    string       `json:"error,omitempty"`
	Totals
}

// Totals are what a history of runs charts. They are saved beside a run's summary.
type Totals struct {
	BrokenCount *int     `json:"broken_count"`
	AdRankShare *float64 `json:"ad_rank_share"`
}

// TotalsOf sums up a ranked site.
func TotalsOf(site *page.Site, ranks []float64) Totals {
	t := Totals{new(0), new(0.0)}
	for i, p := range site.Pages {
		if p.Broken() {
			*t.BrokenCount++
		}
		if p.Ads.Present() {
			*t.AdRankShare = min(1, *t.AdRankShare+ranks[i])
		}
	}
	return t
}

// RunOf describes a stored run.
func RunOf(r store.Run) Run {
	run := Run{
		Run: r.ID, URL: r.URL, Site: r.Site, Status: r.Status, Started: r.Started.UTC(),
		Seconds: r.Updated.Sub(r.Started).Seconds(), Pages: r.Pages, Complete: r.Complete, Error: r.Failure,
	}
	_ = json.Unmarshal(r.Summary, &run.Totals) // a run without ranks has none
	return run
}

// Runs describes stored runs.
func Runs(stored []store.Run) []Run {
	runs := make([]Run, len(stored))
	for i, run := range stored {
		runs[i] = RunOf(run)
	}
	return runs
}
