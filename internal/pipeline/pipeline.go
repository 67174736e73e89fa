// Package pipeline joins the stages of a run: crawl → layers → solve → store.
// The command line, the scheduler and the web page all run this one pipeline.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"go.uber.org/zap"
	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
	"github.com/siterank/siterank/store"
)

// Job is one run to make.
type Job struct {
	Settings *settings.Settings
	// Store is nil to save nothing. Site is the configured name to save under.
	Store     *store.Store
	Site      string
	Scheduled bool
	// Resume is the run to go on with, or 0.
	Resume int64
	Log    *zap.Logger
	// OnProgress, if set, is called several times a second, never concurrently.
	OnProgress func(Progress)
	// LiveRanks, if set, says whether anyone wants the top pages in the progress, which have a cost.
	LiveRanks func() bool
}

// Result is a ranked crawl.
type Result struct {
	// Run is 0 if the run was not saved.
	Run      int64
	Started  time.Time
	Settings *settings.Settings
	Site     *page.Site
	Graph    *layers.Graph
	Ranks    []float64
	Summary  ranking.Summary
	Timeline []Moment
	// AdsTxt is fetched if any page has ads.
	AdsTxt adstxt.Copies
}

// Ranking returns the result as it is shown.
func (r *Result) Ranking() *ranking.Ranking {
	shown := ranking.New(r.Graph, r.Site, r.Ranks, r.Summary)
	shown.Run = r.Run
	return shown
}

// Run crawls a site and ranks it while the crawl goes on.
//
// There is a result whenever there are ranks, and an error may come with it:
// ctx's if it cut the crawl short, or the store's if the run could not be saved.
func Run(ctx context.Context, job Job) (*Result, error) {
	record, err := beginRecord(ctx, job)
	if err != nil {
		return nil, err
	}
	ctx, release := record.whileOurs(ctx)
	defer release()
	config := job.Settings.Crawl
	config.Log, config.Resume, config.OnEarly = job.Log, record.earlier, record.addEarly
	crawl, err := crawler.New(config)
	if err != nil {
		return nil, errors.Join(err, record.abandon(ctx, err))
	}
	result := &Result{Run: record.id(), Started: time.Now(), Settings: job.Settings, Site: new(page.Site)}
	watch := newWatch(job, result.Run)
	blocks := newBlockQueue()
	builder := layers.NewBuilder(config.Nofollow, blocks.push)

	// An interrupt stops the crawl only: what was fetched is still ranked and saved.
	var solved *solver.Result
	stages, solveCtx := errgroup.WithContext(context.WithoutCancel(ctx))
	stages.Go(func() error { return blocks.pump(solveCtx) })
	stages.Go(func() (err error) {
		solved, err = solver.Stream(solveCtx, blocks.out, watch.solverOptions())
		return err
	})
	crawlErr := crawl.Crawl(ctx, func(v page.Visit) {
		watch.visited(v)
		builder.Add(v)
		record.add(v)
		result.Site.Add(v)
	})
	builder.Flush()
	blocks.close()
	if err := stages.Wait(); err != nil {
		err = cmp.Or(crawlErr, err)
		return nil, errors.Join(err, record.abandon(ctx, err))
	}

	result.Graph, result.Ranks = builder.Graph(), solved.Ranks
	result.Summary, result.Timeline = watch.summarize(solved)
	result.Site.Orphans = crawl.Orphans(ctx)
	if ctx.Err() == nil && slices.ContainsFunc(result.Site.Pages, func(p *page.Page) bool { return p.Ads.Present() }) {
		result.AdsTxt = adstxt.Fetch(ctx, crawl, result.Graph.Names)
	}
	result.Summary.Warnings = crawl.Warnings()
	crawlErr = cmp.Or(crawlErr, ctx.Err())
	return result, record.finish(ctx, result, crawlErr)
}
