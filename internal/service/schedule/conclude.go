package schedule

import (
	"context"
	"database/sql"
	"fmt"

	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/sqltx"
)

// conclude hands on any alert, notes the review and, after the last attempt, frees the site. Only then does it prune.
func (w *crawlWorker) conclude(ctx context.Context, queued *crawlJob, done result, last bool) error {
	ctx = context.WithoutCancel(ctx)
	site := queued.Args.Site
	err := w.record(ctx, queued, done, last)
	// Whatever keeps the alert out of the queue must neither lose it nor hold the site up.
	if err != nil && done.message != nil {
		w.Log.Warn("cannot queue an alert, so it is sent at once", zap.String("site", site.Name), zap.Error(err))
		if !w.sendNow(ctx, site.Alerts, done.message, fmt.Sprint("job ", queued.ID, done.markReviewed == nil)) {
			done.markReviewed = nil // The next run tells these changes too.
		}
		done.message = nil
		err = w.record(ctx, queued, done, last)
	}
	if err != nil {
		w.store.Notice(err)
		w.Log.Error("cannot record the end of a crawl, and will try again", zap.String("site", site.Name), zap.Error(err))
		return storable(err)
	}
	// The next run prunes what this one leaves.
	if err := w.prune(ctx, site); err != nil {
		w.Log.Warn("cannot prune", zap.String("site", site.Name), zap.Error(err))
	}
	return nil
}

// record writes all of that or none, and nothing if the site has gone to another job.
func (w *crawlWorker) record(ctx context.Context, queued *crawlJob, done result, last bool) error {
	site, holder := queued.Args.Site, queued.ID
	if last {
		holder = 0
	}
	return sqltx.Run(ctx, w.store.SQL(), func(tx *sql.Tx) error {
		const passOn = "UPDATE schedule SET job = $1 WHERE site = $2 AND job = $3"
		ours, err := sqltx.Changed(tx.ExecContext(ctx, passOn, holder, site.Name, queued.ID))
		if !ours {
			return err
		}
		isNews := done.message != nil
		switch {
		case done.markReviewed != nil:
			err = done.markReviewed(tx)
		case isNews: // A job's failure is told once, however often it is tried.
			const tell = "UPDATE schedule SET failure_told = TRUE WHERE site = $1 AND NOT failure_told"
			isNews, err = sqltx.Changed(tx.ExecContext(ctx, tell, site.Name))
		}
		if err == nil && isNews {
			_, err = w.queue.InsertTx(ctx, tx, alertArgs{site.Alerts.Webhook, site.Alerts.Format, done.message}, nil)
		}
		return err
	})
}

func (w *crawlWorker) prune(ctx context.Context, site config.Site) error {
	switch {
	case site.Keep == 0:
		return nil
	case site.IsCampaign:
		return campaign.Prune(ctx, w.store, site.Name, site.Keep)
	}
	return w.store.Prune(ctx, site.Name, site.Keep)
}
