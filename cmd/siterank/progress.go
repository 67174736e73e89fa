package main

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"github.com/mattn/go-runewidth"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/text/tabular"
)

// showProgress reports a crawl on standard error, until the function that it
// returns is called: live on a terminal, and otherwise in plain lines.
func (a *app) showProgress(plan *pipeline.Plan) (stop func()) {
	if isTerminal(a.stderr) && os.Getenv("TERM") != "dumb" && a.verbosity == 0 {
		return showLive(a.stderr, plan)
	}
	var last pipeline.Progress
	plan.OnProgress = func(p pipeline.Progress) {
		// A long chain of pages has a layer each, and must not flood a log.
		since := p.Seconds - last.Seconds
		if p.Fetched > last.Fetched && (p.EndsLayer && (p.Layer < 10 || since >= 1) || since >= 10) {
			fmt.Fprintln(a.stderr, describeProgress(p))
			last = p
		}
	}
	return func() {}
}

func describeProgress(p pipeline.Progress) string {
	return fmt.Sprintf("layer %d: %d fetched, %d queued, %d ranked, %.0f pages/s",
		p.Layer, p.Fetched, p.Queued, p.Solved, float64(p.Fetched)/max(p.Seconds, 0.001))
}

func showLive(terminal io.Writer, plan *pipeline.Plan) (stop func()) {
	var latest atomic.Pointer[pipeline.Progress]
	latest.Store(new(pipeline.Progress))
	leaders := make([]mpb.BarFiller, 5)
	for place := range leaders {
		leaders[place] = mpb.BarFillerFunc(func(w io.Writer, state decor.Statistics) error {
			var line string
			if top := latest.Load().Top; place < len(top) {
				line = fmt.Sprintf("  %s  %s", share(top[place].Rank), tabular.Plain(top[place].URL))
			}
			_, err := fmt.Fprintln(w, runewidth.Truncate(line, max(20, state.AvailableWidth-1), "…"))
			return err
		})
	}
	display := mpb.New(mpb.WithOutput(terminal), mpb.WithWidth(24))
	bar := display.AddBar(0, mpb.BarBtmExtender(leaders...),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return describeProgress(*latest.Load()) })))
	plan.LiveRanks = func() bool { return true }
	plan.OnProgress = func(p pipeline.Progress) {
		latest.Store(&p)
		bar.SetTotal(int64(p.Fetched+p.Queued), false)
		bar.SetCurrent(int64(p.Fetched))
	}
	return func() {
		bar.Abort(true)
		display.Wait()
	}
}
