package pipeline

import (
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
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

const (
	leaderCount    = 10
	reportInterval = 100 * time.Millisecond
)

// watch times a run and reports its progress.
type watch struct {
	plan   Plan
	record *record
	start  time.Time

	mu                   sync.Mutex
	progress             Progress
	urls                 []string
	timeline             []run.Moment
	lastPage, lastReport time.Time

	nextLeaders time.Time // the solver's goroutine only
}

func newWatch(plan Plan, record *record) *watch {
	w := &watch{plan: plan, record: record, start: time.Now(), progress: Progress{Run: record.id(), Method: plan.Settings.Solve.Method}}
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
	options := w.plan.Settings.Solve
	options.OnBlock = w.solved
	return options
}

func (w *watch) solved(p solver.Progress) {
	if w.plan.Log != nil {
		w.plan.Log.Debug("block solved", zap.Int("pages", p.Pages), zap.String("method", string(p.Method)), zap.Duration("took", p.Took))
	}
	w.mu.Lock()
	w.progress.Solved, w.progress.Method = p.Pages, p.Method
	w.timeline = append(w.timeline, run.Moment{Seconds: time.Since(w.start).Seconds(), Fetched: w.progress.Fetched, Solved: p.Pages})
	urls, queued := w.urls, w.progress.Queued
	w.mu.Unlock()

	// Live ranks get a tenth of the solver's time at most, and must not delay the final ones.
	start := time.Now()
	// A scheduled crawl cannot know who watches it through another process.
	isWatched := w.plan.Scheduled || w.plan.LiveRanks != nil && w.plan.LiveRanks()
	isNearlyOver := queued == 0 || queued*50 < p.Pages && p.Pages > 1000
	if !isWatched || isNearlyOver || start.Before(w.nextLeaders) {
		return
	}
	best := leaders(urls, p.Ranks())
	w.nextLeaders = start.Add(max(reportInterval, 10*time.Since(start)))
	w.mu.Lock()
	defer w.mu.Unlock()
	w.progress.Top = best
	w.report(false)
}

func leaders(urls []string, ranks []float64) []Leader {
	var best []Leader
	for _, number := range top.Highest(ranks, leaderCount) {
		best = append(best, Leader{URL: urls[number], Rank: ranks[number]})
	}
	return best
}

func (w *watch) report(endsLayer bool) {
	w.lastReport = time.Now()
	w.progress.Seconds, w.progress.EndsLayer = w.lastReport.Sub(w.start).Seconds(), endsLayer
	w.record.setProgress(w.progress)
	if w.plan.OnProgress != nil {
		w.plan.OnProgress(w.progress)
	}
}

func (w *watch) summarize(solved *solver.Result) (run.Summary, []run.Moment) {
	summary := run.Summarize(solved, w.plan.Settings.Solve.Damping, w.lastPage)
	summary.CrawlSeconds = w.lastPage.Sub(w.start).Seconds()
	return summary, w.timeline
}
