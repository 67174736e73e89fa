// Package pipeline joins the stages of a run: crawl → layers → solve → store.
// Every crawl goes through its one function, [Run].
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/linktable"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/web/adstxt/locate"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/weburl"
	"github.com/siterank/siterank/store"
)

// Plan is one run to make.
type Plan struct {
	Settings *settings.Settings
	// Store is nil to save nothing. Site is the configured name to save under.
	Store     *store.Store
	Site      string
	Scheduled bool
	// Resume is the run to go on with, or 0.
	Resume int64
	// Domain, if set, is the registrable domain that the start page must end on.
	Domain string
	Log    *zap.Logger
	// OnProgress, if set, is called at the start and then several times a second, never concurrently.
	OnProgress func(Progress)
	// LiveRanks, if set, says whether anyone wants the top pages in the progress, which have a cost.
	LiveRanks func() bool
}

// Run crawls a site and ranks it while the crawl goes on.
//
// There is a run whenever there are ranks, and an error may come with it:
// ctx's if it cut the crawl short, or the store's if the run could not be saved.
func Run(ctx context.Context, plan Plan) (*run.Run, error) {
	record, err := beginRecord(ctx, plan)
	if err != nil {
		return nil, err
	}
	ctx, release := record.whileOurs(ctx)
	defer release()
	r := &run.Run{ID: record.id(), Started: time.Now(), Settings: plan.Settings, Site: new(page.Site)}
	watch := newWatch(plan, record)
	ranker := newRanker(ctx, plan.Settings.Model, watch.solverOptions())
	defer ranker.flush()
	crawl, err := newCrawler(plan, record, ranker.flush)
	if err != nil {
		return nil, record.abandon(ctx, err)
	}

	var links linktable.Table
	var strayed error
	crawlErr := crawl.Crawl(ctx, func(v page.Visit) {
		if strayed = cmp.Or(strayed, plan.checkDomain(v.Page)); strayed != nil {
			release()
			return
		}
		watch.visited(v)
		if v.Page != nil {
			v.Page = links.Pack(v.Page)
		}
		ranker.add(v)
		record.add(v)
		r.Site.Add(v)
	})
	links.StopPacking()
	graph, solved, err := ranker.finish()
	if strayed != nil {
		return nil, record.abandon(context.WithoutCancel(ctx), strayed)
	}
	if err != nil {
		return nil, record.abandon(ctx, cmp.Or(crawlErr, err))
	}

	r.Graph, r.Ranks = graph, solved.Ranks
	r.Summary, r.Timeline = watch.summarize(solved)
	r.Site.Orphans = crawl.Orphans(ctx)
	if ctx.Err() == nil && hasAds(r.Site) && !r.Site.WasHindered() {
		r.AdsTxt = locate.Files(ctx, crawl, r.Graph.Names, lastGoodAdsTxt(ctx, plan.Store, r))
	}
	r.Summary.Warnings = crawl.Warnings()
	r.Refused = crawl.Refused()
	return r, record.finish(ctx, r, cmp.Or(crawlErr, ctx.Err()))
}

// ErrOtherDomain is returned if the start page leaves the plan's domain.
var ErrOtherDomain = errors.New("redirects to another site")

func (p Plan) checkDomain(visited *page.Page) error {
	if p.Domain == "" || visited == nil || visited.Depth > 0 || domain.Root(visited.URL) == p.Domain {
		return nil
	}
	return fmt.Errorf("%s %w, %s", p.Settings.Crawl.URL, ErrOtherDomain, weburl.Host(visited.URL))
}

func hasAds(site *page.Site) bool {
	return slices.ContainsFunc(site.Pages, func(p *page.Page) bool { return p.Ads.Present() })
}
