package campaign

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/store"
)

// Of a site's time, the crawl may take this share, and the paid pages must be fetched by that one. The rest is for ads.txt and measuring.
const crawlShare, fetchShare = 0.5, 0.8

// attempt is the work on one site.
type attempt struct {
	*Campaign
	hold    Hold
	task    sites.Task
	started time.Time
	// runID is that of the latest crawl.
	runID int64
}

// run returns an error only for a fault that is not the site's.
func (a *attempt) run(ctx context.Context, earlier int64) (outcome, error) {
	if err := CheckBrowser(a.Options); err != nil {
		return outcome{}, err
	}
	a.started = time.Now()
	limited, release := context.WithTimeout(a.commons.Within(ctx), a.Options.SiteTimeout)
	defer release()
	entrances, saved, err := a.whereToGoOn(ctx, earlier)
	if err != nil {
		return outcome{}, err
	}
	var first error
	for i, entrance := range entrances {
		out, err := a.enter(limited, entrance, saved)
		switch {
		case err == nil:
			return outcome{sites.Judge(a.task.Site, out.Run, out.Audit), sites.TiesOf(out.Run.AdsTxt)}, nil
		case ctx.Err() != nil:
			return outcome{}, err
		case limited.Err() != nil || errors.Is(err, context.DeadlineExceeded) && !isTheSites(err):
			return a.unaudited(sites.Unreachable, fmt.Sprintf("it was not done within --site-timeout %v", a.Options.SiteTimeout)), nil
		case !isTheSites(err):
			return outcome{}, fmt.Errorf("%s: %w", a.task.Site.Name, err)
		}
		if first == nil || stateAfter(err) != sites.Unreachable {
			first = err
		}
		// A site that has said no is not asked at another door.
		if stateAfter(err) != sites.Unreachable || i == len(entrances)-1 {
			break
		}
		if err := a.Store.Delete(ctx, a.runID); err != nil {
			return outcome{}, err
		}
		saved = store.Run{}
	}
	return a.unaudited(stateAfter(first), withoutAdvice(first)), nil
}

func (a *attempt) unaudited(state sites.State, reason string) outcome {
	return outcome{Site: sites.Unaudited(a.task.Site, state, reason)}
}

// whereToGoOn returns the entrances that are left to try, and the run that an earlier attempt began at the first of them, if any.
func (a *attempt) whereToGoOn(ctx context.Context, earlier int64) ([]sites.Entrance, store.Run, error) {
	all := a.task.Entrances()
	saved, err := a.Store.Run(ctx, earlier)
	if errors.Is(err, store.ErrNoRun) {
		return all, store.Run{}, nil
	}
	at := slices.IndexFunc(all, func(e sites.Entrance) bool { return e.URL == saved.URL })
	return all[max(0, at):], saved, err
}

func (a *attempt) enter(ctx context.Context, entrance sites.Entrance, saved store.Run) (job.Outcome, error) {
	given, options := *a.Options.Settings, *a.Options.Audit
	given.Crawl.URL = entrance.URL
	share := func(part float64) time.Time {
		return a.started.Add(time.Duration(part * float64(a.Options.SiteTimeout)))
	}
	options.Campaign = &audit.CampaignPart{Directories: a.directories, IsSideEntrance: !entrance.IsMain, FetchUntil: share(fetchShare)}
	options.UseReport(placements.Report{Rows: a.task.Rows, Columns: a.header.Columns, Currency: a.header.Currency})

	j := job.Job{Audit: &options, CrawlLimit: max(time.Millisecond, time.Until(share(crawlShare)))}
	j.Plan = pipeline.Plan{Settings: &given, Store: a.Store, Resume: saved.ID, Domain: a.task.Site.Name, Log: a.Log}
	j.OnProgress = func(p pipeline.Progress) {
		if p.Run != a.runID {
			a.runID = p.Run
			_ = a.hold.set(ctx, a.Store.SQL(), "run = $4", p.Run) // Without this a later attempt only starts afresh.
		}
	}
	if saved.Status == store.Done {
		var err error
		if j.Crawled, err = history.Load(ctx, a.Store, saved.ID); err != nil {
			return job.Outcome{}, err
		}
	}
	return a.Do(ctx, j)
}

// startFailure is the crawler's error for a start page that leaves nothing to crawl.
type startFailure interface {
	error
	Reason() page.Reason
}

func isTheSites(err error) bool {
	_, isAtStart := errors.AsType[startFailure](err)
	return isAtStart || errors.Is(err, pipeline.ErrOtherDomain)
}

func stateAfter(err error) sites.State {
	failure, _ := errors.AsType[startFailure](err)
	switch {
	case fetch.CauseOf(err) == fetch.Forbidden:
		return sites.Refused
	case failure != nil && failure.Reason() == page.SkipRobots:
		return sites.Robots
	case failure != nil && failure.Reason() == page.SkipBlocked:
		return sites.Blocked
	}
	return sites.Unreachable
}

// withoutAdvice drops the end of the crawler's message, which speaks to someone who has typed the address.
func withoutAdvice(err error) string {
	text := err.Error()
	if at := strings.LastIndex(text, "; "); at >= 0 && strings.HasPrefix(text, "cannot reach") {
		return text[:at]
	}
	if at := strings.LastIndex(text, ": "); at >= 0 {
		return text[:at]
	}
	return text
}
