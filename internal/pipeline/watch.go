package pipeline

import (
	"slices"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/solver"
)

// Progress is the state of a run under way.
type Progress struct {
	Run     int64   `json:"run"`
	Seconds float64 `json:"seconds"`
	Layer   int     `json:"layer"`
	// EndsLayer is set on the report that follows a layer's last page.
	EndsLayer bool `json:"-"`
	Fetched   int  `json:"fetched"`
	Queued    int  `json:"queued"`
	// Solved counts the pages that the solver has taken in.
	Solved int           `json:"solved"`
	Method solver.Method `json:"method"`
	Top    []Leader      `json:"top"`
}

// Leader is one of the top pages so far.
type Leader struct {
	URL  string  `json:"url"`
	Rank float64 `json:"rank"`
}

// Moment is a point on a run's timeline, taken when the solver finished a block.
type Moment struct {
	Seconds float64 `json:"seconds"`
	Fetched int     `json:"fetched"`
	Solved  int     `json:"solved"`
}

const (
	leaderCount    = 10
	reportInterval = 100 * time.Millisecond
)

// watch times a run and reports its progress.
type watch struct {
	job   Job
	start time.Time

	mu                   sync.Mutex
	progress             Progress
	urls                 []string
	timeline             []Moment
	lastPage, lastReport time.Time

	nextLeaders time.Time // the solver's goroutine only
}

func newWatch(job Job, run int64) *watch {
	w := &watch{job: job, start: time.Now(), progress: Progress{Run: run, Method: job.Settings.Solve.Method}}
	w.report(false)
	return w
}

func (w *watch) visited(v page.Visit) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.progress.Queued = v.Queued
	if v.Page != nil {
		w.lastPage, w.urls = time.Now(), append(w.urls, v.Page.URL)
		w.progress.Layer, w.progress.Fetched = v.Page.Depth, len(w.urls)
	}
	if v.EndsLayer || time.Since(w.lastReport) >= reportInterval {
		w.report(v.EndsLayer)
	}
}

func (w *watch) solverOptions() solver.Options {
	options := w.job.Settings.Solve
	options.OnBlock = w.solved
	return options
}

func (w *watch) solved(p solver.Progress) {
	if w.job.Log != nil {
		w.job.Log.Debug("block solved", zap.Int("pages", p.Pages), zap.String("method", string(p.Method)), zap.Duration("took", p.Took))
	}
	w.mu.Lock()
	w.progress.Solved, w.progress.Method = p.Pages, p.Method
	w.timeline = append(w.timeline, Moment{time.Since(w.start).Seconds(), w.progress.Fetched, p.Pages})
	urls, queued := w.urls, w.progress.Queued
	w.mu.Unlock()

	// Live ranks get a tenth of the solver's time at most, and must not delay the final ones.
	start := time.Now()
	if w.job.LiveRanks == nil || !w.job.LiveRanks() || start.Before(w.nextLeaders) || queued*50 < p.Pages && p.Pages > 1000 || queued == 0 {
		return
	}
	top := leaders(urls, p.Ranks())
	w.nextLeaders = start.Add(max(reportInterval, 10*time.Since(start)))
	w.mu.Lock()
	defer w.mu.Unlock()
	w.progress.Top = top
	w.report(false)
}

func leaders(urls []string, ranks []float64) []Leader {
	var top []Leader
	for i, rank := range ranks {
		place := len(top)
		for place > 0 && top[place-1].Rank < rank {
			place--
		}
		if place < leaderCount {
			top = ranking.Top(slices.Insert(top, place, Leader{urls[i], rank}), leaderCount)
		}
	}
	return top
}

func (w *watch) report(endsLayer bool) {
	w.lastReport = time.Now()
	w.progress.Seconds, w.progress.EndsLayer = w.lastReport.Sub(w.start).Seconds(), endsLayer
	if w.job.OnProgress != nil {
		w.job.OnProgress(w.progress)
	}
}

func (w *watch) summarize(solved *solver.Result) (ranking.Summary, []Moment) {
	summary := ranking.Summarize(solved, w.job.Settings.Solve.Damping, w.lastPage)
	summary.CrawlSeconds = w.lastPage.Sub(w.start).Seconds()
	return summary, w.timeline
}
