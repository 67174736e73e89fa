package ranking

import (
	"time"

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
}

// RunOf describes a stored run.
func RunOf(r store.Run) Run {
	return Run{
		Run: r.ID, URL: r.URL, Site: r.Site, Status: r.Status, Started: r.Started.UTC(),
		Seconds: r.Updated.Sub(r.Started).Seconds(), Pages: r.Pages, Complete: r.Complete, Error: r.Failure,
	}
}
