package schedule

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/job/config"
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
	if err != nil {
		return w.fail(ctx, queued, result{message: w.failureAlert(ctx, site, err)}, err)
	}
	if !ours {
		return nil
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
	case err == nil:
		return w.conclude(ctx, queued, done, true)
	case errors.Is(err, ErrStopped):
		return w.conclude(ctx, queued, result{}, true)
	case ctx.Err() != nil || errors.Is(err, context.Canceled) || errors.Is(err, store.ErrTakenOver):
		return river.JobSnooze(0) // if the site is another job's by now, the next turn ends this one
	}
	return w.fail(ctx, queued, done, err)
}

func (w *crawlWorker) fail(ctx context.Context, queued *crawlJob, done result, cause error) error {
	site := queued.Args.Site
	if ctx.Err() != nil {
		return river.JobSnooze(0)
	}
	what := "crawl failed"
	if done.isCrawled || site.IsCampaign {
		what = "audit failed"
	}
	w.Log.Warn(what, zap.String("site", site.Name), zap.Int("attempt", queued.Attempt), zap.Error(cause))
	w.store.Notice(cause)
	w.count(ctx, site.Name, failures)
	// One passing fault is no news.
	if queued.Attempt < min(2, site.Retries+1) {
		done.message = nil
	}
	last := queued.Attempt > site.Retries
	if err := w.conclude(ctx, queued, done, last); err != nil || last {
		return err
	}
	return storable(cause)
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
