package schedule

import (
	"context"
	"database/sql"
	"errors"
	"slices"

	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/text/tabular"
	"github.com/siterank/siterank/store"
)

// result is what an attempt leaves to conclude.
type result struct {
	// message is the alert, if any, also after a failure.
	message *alert.Message
	// markReviewed is set once the run or the campaign has been held against the one before.
	markReviewed func(*sql.Tx) error
	// isCrawled is set if a failure came after the crawl.
	isCrawled bool
}

// attempt does a site's job. The runs numbered above afterRun are those of earlier attempts.
func (w *crawlWorker) attempt(ctx context.Context, site config.Site, afterRun int64) (result, error) {
	if site.IsCampaign {
		return w.attemptCampaign(ctx, site, afterRun)
	}
	j, err := w.jobFor(ctx, site, afterRun)
	if err != nil {
		return result{message: w.failureAlert(ctx, site, err)}, err
	}
	out, err := w.Do(ctx, j)
	if err != nil {
		return result{message: out.Alert, isCrawled: out.Run != nil && out.Audit == nil}, err
	}
	log := w.Log.With(zap.String("site", site.Name), zap.Int64("run", out.Run.ID))
	log.Info("crawled", zap.Int("pages", len(out.Run.Ranks)))
	for _, warning := range slices.Concat(out.Run.Summary.Warnings, out.Warnings) {
		log.Warn(tabular.Plain(warning))
	}
	markReviewed := func(tx *sql.Tx) error { return w.store.MarkReviewed(context.WithoutCancel(ctx), tx, out.Run.ID) }
	return result{message: out.Alert, markReviewed: markReviewed}, nil
}

// jobFor returns a job that goes on from where an earlier attempt stopped.
func (w *crawlWorker) jobFor(ctx context.Context, site config.Site, afterRun int64) (job.Job, error) {
	earlier, err := history.Newest(ctx, w.store, store.Filter{Site: site.Name, Scheduled: true})
	if err != nil {
		return job.Job{}, err
	}
	j, err := job.ForSite(site)
	if err == nil {
		err = j.Audit.Prepare()
	}
	if err != nil { // This worker lacks a variable or a file.
		return j, errors.Join(err, w.recordFailure(ctx, site, err))
	}
	j.Store, j.Scheduled = w.store, true
	j.Log = w.Log.WithOptions(zap.IncreaseLevel(zap.WarnLevel))

	switch {
	case earlier.ID <= afterRun: // This is the first attempt.
	case earlier.Status == store.Done:
		j.Crawled, err = history.Load(ctx, w.store, earlier.ID)
	case earlier.Status != store.Failed || earlier.Pages > 0: // A failure with no page to go on from stays on record.
		j.Resume = earlier.ID
	}
	return j, err
}

// recordFailure saves a failed run for a crawl that could not even begin.
func (w *crawlWorker) recordFailure(ctx context.Context, site config.Site, cause error) error {
	recorder, err := w.store.Begin(ctx, store.Run{URL: site.URL, Site: site.Name, Scheduled: true, Settings: []byte("{}")})
	if err != nil {
		return err
	}
	return recorder.Finish(ctx, store.Ending{Status: store.Failed, Failure: cause.Error()})
}

// failureAlert is for a job that could not begin.
func (w *crawlWorker) failureAlert(ctx context.Context, site config.Site, cause error) *alert.Message {
	failed := job.Job{Plan: pipeline.Plan{Store: w.store, Site: site.Name}, Alerts: site.Alerts}
	return failed.FailureAlert(ctx, cause)
}
