package schedule

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/sqltx"
	"github.com/siterank/siterank/store"
)

type crawlArgs struct {
	Site config.Site `json:"site"`
}

func (crawlArgs) Kind() string { return "crawl" }

// The site's own retries end a job long before River's limit would.
func (crawlArgs) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: crawlQueue, MaxAttempts: 1000}
}

type crawlJob = river.Job[crawlArgs]

type crawlWorker struct {
	river.WorkerDefaults[crawlArgs]
	*Service
}

func (*crawlWorker) Timeout(*crawlJob) time.Duration { return -1 }

// NextRetry waits 5 s, 20 s, 80 s and so on, up to an hour, and never past the site's next time.
func (*crawlWorker) NextRetry(queued *crawlJob) time.Time {
	retry := time.Now().Add(min(5*time.Second<<(2*min(queued.Attempt-1, 6)), time.Hour))
	if next, err := queued.Args.Site.Next(time.Now().Add(time.Second)); err == nil && next.Before(retry) {
		return next
	}
	return retry
}

// Work can be repeated from any point: it goes on from what the database holds.
func (w *crawlWorker) Work(ctx context.Context, queued *crawlJob) error {
	site := queued.Args.Site
	afterRun, ours, err := w.beat(ctx, site.Name, queued.ID)
	if !ours {
		return err
	}
	// Outside a fleet this process's config is the only one, so a site that it lacks was taken out.
	if _, unlisted := (&config.Config{Sites: w.Sites}).Site(site.Name); unlisted != nil && len(w.Sites) > 0 && !w.store.IsPostgres() {
		return w.Stop(ctx, site.Name)
	}
	// If this read fails, the attempt's first read fails too and reports it.
	latest, _ := history.Newest(ctx, w.store, store.Filter{Site: site.Name})
	if latest.Status == store.Running && !latest.Scheduled {
		return river.JobSnooze(5 * time.Second)
	}
	held, release := w.keepAlive(ctx, queued)
	done, err := w.attempt(held, site, afterRun)
	release()
	switch {
	case err == nil || errors.Is(err, ErrStopped):
		return w.conclude(ctx, queued, done, true)
	case ctx.Err() != nil || errors.Is(err, context.Canceled) || errors.Is(err, store.ErrTakenOver):
		return river.JobSnooze(0) // if the site is another job's by now, the next turn ends this one
	}
	w.Log.Warn("crawl failed", zap.String("site", site.Name), zap.Int("attempt", queued.Attempt), zap.Error(err))
	// One passing fault is no news, and the failures after the second are none either.
	if queued.Attempt != min(2, site.Retries+1) {
		done.message = nil
	}
	last := queued.Attempt > site.Retries
	if concludeErr := w.conclude(ctx, queued, done, last); concludeErr != nil || last {
		return concludeErr
	}
	return err
}

// keepAlive beats until released. Its context ends if the site goes to another job.
func (w *crawlWorker) keepAlive(ctx context.Context, queued *crawlJob) (held context.Context, release func()) {
	held, lose := context.WithCancel(ctx)
	beating, stop := context.WithCancel(context.WithoutCancel(ctx)) // saving after a shutdown takes time too
	var heart sync.WaitGroup
	heart.Go(func() {
		w.repeat(beating, w.Lease/6, "send a heartbeat", func(ctx context.Context) error {
			_, ours, err := w.beat(ctx, queued.Args.Site.Name, queued.ID)
			if !ours && err == nil {
				lose()
			}
			return err
		})
	})
	return held, func() {
		stop()
		heart.Wait()
		lose()
	}
}

// conclude queues any alert, notes the review and, after the last attempt, frees the site: all or none.
func (w *crawlWorker) conclude(ctx context.Context, queued *crawlJob, done result, last bool) error {
	ctx = context.WithoutCancel(ctx)
	site, holder := queued.Args.Site, queued.ID
	if last {
		holder = 0
	}
	err := sqltx.Run(ctx, w.store.SQL(), func(tx *sql.Tx) error {
		ours, err := sqltx.Changed(tx.ExecContext(ctx, "UPDATE schedule SET job = $1 WHERE site = $2 AND job = $3", holder, site.Name, queued.ID))
		if ours && done.markReviewed != nil {
			err = done.markReviewed(tx)
		}
		if ours && err == nil && done.message != nil {
			_, err = w.queue.InsertTx(ctx, tx, alertArgs{site.Alerts.Webhook, done.message}, nil)
		}
		return err
	})
	if err != nil {
		return err
	}
	// The next run prunes what this one leaves.
	if err := w.prune(ctx, site); err != nil {
		w.Log.Warn("cannot prune", zap.String("site", site.Name), zap.Error(err))
	}
	return nil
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
