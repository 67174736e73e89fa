// Package job is the one path from a crawl to an alert: crawl, audit, save,
// compare, alert. The command line, the scheduler and the server all take it.
package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/web/browser"
	"github.com/siterank/siterank/store"
)

// ErrBusy is returned for a site whose crawl is already queued or under way.
var ErrBusy = errors.New("a crawl of the site is already queued or under way")

// Job says which steps to take.
type Job struct {
	// Plan is the crawl. Without a store in it, nothing is saved or compared.
	pipeline.Plan
	// Crawled, if set, is a run to go on from, in place of a crawl.
	Crawled *run.Run
	// CrawlLimit, if set, ends the crawl after this time. The audit then goes on with the pages so far.
	CrawlLimit time.Duration
	// Audit is nil for no audit. The options must have been prepared.
	Audit *audit.Options
	// Alerts are the rules that the run is held to. They need an audit.
	Alerts config.Alerts
	// OnCrawled, if set, is told how the crawl ended, before the audit begins.
	OnCrawled func(*run.Run, error)
}

// Outcome is as much as a job achieved. It may come with an error.
type Outcome struct {
	Run   *run.Run
	Audit *audit.Audit
	// Alert is the message for the site's webhook, or nil. The caller delivers
	// it, as only the caller knows whether there is a queue to do that.
	// It then marks the run as reviewed, unless the job failed.
	Alert *alert.Message
	// Warnings are about the site's rules.
	Warnings []string
}

// ForSite returns the job of a configured site, with this process's environment variables.
func ForSite(site config.Site) (Job, error) {
	if site.IsCampaign {
		return Job{}, fmt.Errorf("%s is a campaign: use 'siterank campaign --config FILE --name %[1]s'", site.Name)
	}
	given, options, err := site.Resolve()
	if err != nil {
		return Job{}, err
	}
	return Job{Plan: pipeline.Plan{Settings: given, Site: site.Name}, Audit: options, Alerts: site.Alerts}, nil
}

// Do takes the job's steps.
func Do(ctx context.Context, j Job) (Outcome, error) {
	out, err := j.steps(ctx)
	if err != nil {
		out.Alert = j.FailureAlert(ctx, err)
	}
	return out, err
}

func (j Job) steps(ctx context.Context) (out Outcome, err error) {
	if err := j.CheckBrowser(); err != nil {
		return out, err
	}
	var unsaved error
	out.Run, unsaved = j.crawl(ctx)
	if out.Run == nil || j.Audit == nil || ctx.Err() != nil || errors.Is(unsaved, store.ErrTakenOver) {
		return out, cmp.Or(unsaved, ctx.Err())
	}
	// A run that could not be saved is still worth auditing.
	out.Audit, err = j.audit(ctx, out.Run)
	if err != nil || unsaved != nil || j.Store == nil {
		return out, errors.Join(err, unsaved)
	}
	out.Warnings = alert.UnknownPages(j.Alerts, out.Run)
	out.Audit.Notes = append(out.Audit.Notes, out.Warnings...)
	if err := history.SaveAudit(ctx, j.Store, out.Run.ID, out.Audit); err != nil {
		return out, err
	}
	out.Alert, err = j.compare(ctx, diff.Side{Run: out.Run, Audit: out.Audit})
	return out, err
}

// DoAndTell is [Do] for a process without a queue. A run whose alert
// cannot be sent stays unreviewed, so the next one tells its changes too.
func DoAndTell(ctx context.Context, j Job) (Outcome, error) {
	out, err := Do(ctx, j)
	if out.Alert != nil {
		err = errors.Join(err, alert.Send(ctx, j.Alerts, out.Alert))
	}
	if err == nil && j.Store != nil {
		err = j.Store.MarkReviewed(ctx, nil, out.Run.ID)
	}
	return out, err
}

// CheckBrowser spares the user a crawl whose audit could not follow.
func (j Job) CheckBrowser() error {
	renders := j.Crawled == nil && j.Settings.Crawl.Render
	if !renders && (j.Audit == nil || j.Audit.Layout == 0) {
		return nil
	}
	_, err := browser.Find(j.Settings.Crawl.Browser)
	return err
}

func (j Job) crawl(ctx context.Context) (r *run.Run, err error) {
	if j.Crawled != nil {
		return j.Crawled, nil
	}
	if err := j.checkNotBusy(ctx); err != nil {
		return nil, err
	}
	limited := ctx
	if j.CrawlLimit > 0 {
		var release func()
		limited, release = context.WithTimeout(ctx, j.CrawlLimit)
		defer release()
	}
	r, err = pipeline.Run(limited, j.Plan)
	if r != nil && ctx.Err() == nil && isOnly(err, context.DeadlineExceeded) {
		r.Warn(fmt.Sprintf("the crawl was ended after %v", j.CrawlLimit))
		err = nil
	}
	if j.OnCrawled != nil {
		j.OnCrawled(r, err)
	}
	return r, err
}

// isOnly reports an error that is the target, with no other joined to it.
func isOnly(err, target error) bool { return errors.Is(err, target) && err.Error() == target.Error() }

// checkNotBusy keeps a crawl by hand from overlapping another of its site. The
// scheduler sees to that itself.
func (j Job) checkNotBusy(ctx context.Context) error {
	if j.Store == nil || j.Site == "" || j.Resume != 0 || j.Scheduled {
		return nil
	}
	// If this read fails, the crawl's first write fails too and reports it.
	latest, _ := history.Newest(ctx, j.Store, store.Filter{Site: j.Site})
	if latest.Status == store.Running {
		return fmt.Errorf("%w, as run %d: wait for it, or take it over with --resume %[2]d", ErrBusy, latest.ID)
	}
	return nil
}

func (j Job) audit(ctx context.Context, r *run.Run) (*audit.Audit, error) {
	web, err := pipeline.NewWeb(j.Settings)
	if err != nil {
		return nil, err
	}
	found, err := audit.Run(ctx, r, j.Audit, web)
	if err != nil {
		return nil, err
	}
	return found, nil
}

// compare holds a run against the site's earlier ones, and returns what the alerts have to say.
func (j Job) compare(ctx context.Context, now diff.Side) (*alert.Message, error) {
	if j.Alerts.Webhook == "" {
		return nil, nil
	}
	before, err := j.baseline(ctx, now.ID)
	if err != nil {
		return nil, err
	}
	return alert.OnChange(j.Site, j.Alerts, before, now), nil
}

// FailureAlert returns the message for a job that failed, or nil. A job that
// was stopped, or left the site to another, has not failed.
func (j Job) FailureAlert(ctx context.Context, cause error) *alert.Message {
	wasStopped := errors.Is(cause, context.Canceled) || errors.Is(cause, store.ErrTakenOver) || errors.Is(cause, ErrBusy)
	if wasStopped || !j.Alerts.Failed {
		return nil
	}
	if j.Store == nil {
		return alert.OnFailure(j.Site, 0, cause)
	}
	// If this read fails, the alert is still worth sending without its number.
	latest, _ := history.Newest(ctx, j.Store, store.Filter{Site: j.Site})
	return alert.OnFailure(j.Site, latest.ID, cause)
}
