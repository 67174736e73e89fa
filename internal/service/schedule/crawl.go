package schedule

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/pipeline"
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
func (*crawlWorker) NextRetry(job *crawlJob) time.Time {
	retry := time.Now().Add(min(5*time.Second<<(2*min(job.Attempt-1, 6)), time.Hour))
	if next, err := job.Args.Site.Next(time.Now().Add(time.Second)); err == nil && next.Before(retry) {
		return next
	}
	return retry
}

// Work can be repeated from any point: it goes on from what the database holds.
func (w *crawlWorker) Work(ctx context.Context, job *crawlJob) error {
	site := job.Args.Site
	afterRun, ours, err := w.beat(ctx, site.Name, job.ID)
	if !ours {
		return err
	}
	// Outside a fleet this process's config is the only one, so a site that it lacks was taken out.
	if _, unlisted := (&config.Config{Sites: w.Sites}).Site(site.Name); unlisted != nil && len(w.Sites) > 0 && !w.store.IsPostgres() {
		return w.Stop(ctx, site.Name)
	}
	if run, _ := LatestRun(ctx, w.store, site.Name); run.Status == store.Running && !run.Scheduled { // a fault of the database shows next
		return river.JobSnooze(5 * time.Second)
	}
	held, release := w.keepAlive(ctx, job)
	message, err := w.attempt(held, site, afterRun)
	release()
	switch {
	case err == nil || errors.Is(err, ErrStopped):
		return w.conclude(ctx, job, message, true)
	case ctx.Err() != nil || errors.Is(err, context.Canceled) || errors.Is(err, store.ErrTakenOver):
		return river.JobSnooze(0) // if the site is another job's by now, the next turn ends this one
	}
	w.Log.Warn("crawl failed", zap.String("site", site.Name), zap.Int("attempt", job.Attempt), zap.Error(err))
	run, _ := w.latest(ctx, site, afterRun)    // an alert without its number is still worth sending
	if job.Attempt == min(2, site.Retries+1) { // one passing fault is no news
		message = alert.OnFailure(site, run.ID, err)
	}
	last := job.Attempt > site.Retries
	if concludeErr := w.conclude(ctx, job, message, last); concludeErr != nil || last {
		return concludeErr
	}
	return err
}

// keepAlive beats until released. Its context ends if the site goes to another job.
func (w *crawlWorker) keepAlive(ctx context.Context, job *crawlJob) (held context.Context, release func()) {
	held, lose := context.WithCancel(ctx)
	beating, stop := context.WithCancel(context.WithoutCancel(ctx)) // saving after a shutdown takes time too
	var heart sync.WaitGroup
	heart.Go(func() {
		w.repeat(beating, w.Lease/6, "send a heartbeat", func(ctx context.Context) error {
			_, ours, err := w.beat(ctx, job.Args.Site.Name, job.ID)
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

// LatestRun returns a site's newest run, scheduled or not, or a zero one.
func LatestRun(ctx context.Context, db *store.Store, site string) (store.Run, error) {
	runs, err := db.Runs(ctx, store.Filter{Site: site, Limit: 1})
	if len(runs) == 0 {
		return store.Run{}, err
	}
	return runs[0], nil
}

// latest returns the job's newest run, or a zero one.
func (w *crawlWorker) latest(ctx context.Context, site config.Site, afterRun int64) (store.Run, error) {
	runs, err := w.store.Runs(ctx, store.Filter{Site: site.Name, Scheduled: true, Limit: 1})
	if err != nil || len(runs) == 0 || runs[0].ID <= afterRun {
		return store.Run{}, err
	}
	return runs[0], nil
}

func (w *crawlWorker) attempt(ctx context.Context, site config.Site, afterRun int64) (*alert.Message, error) {
	run, err := w.latest(ctx, site, afterRun)
	if err != nil {
		return nil, err
	}
	settings, options, err := site.Resolve()
	if err != nil { // this worker lacks a variable or a file
		recorder, beginErr := w.store.Begin(ctx, store.Run{URL: site.URL, Site: site.Name, Scheduled: true, Settings: []byte("{}")})
		if beginErr == nil {
			beginErr = recorder.Finish(ctx, store.Ending{Status: store.Failed, Failure: err.Error()})
		}
		return nil, errors.Join(err, beginErr)
	}
	job := pipeline.Job{Settings: settings, Store: w.store, Site: site.Name, Scheduled: true, Log: w.Log.WithOptions(zap.IncreaseLevel(zap.WarnLevel))}
	if run.Status != store.Failed || run.Pages > 0 { // a failure with nothing to go on from stays on record
		job.Resume = run.ID
	}
	var result *pipeline.Result
	if run.Status == store.Done {
		result, err = pipeline.Load(ctx, w.store, run.ID)
	} else {
		result, err = w.Run(ctx, job)
	}
	if err != nil {
		return nil, err
	}
	result.Settings = settings // with its secrets, for the audit's requests
	w.Log.Info("crawled", zap.String("site", site.Name), zap.Int64("run", result.Run), zap.Int("pages", len(result.Ranks)))
	return Review(ctx, w.store, site, result, options)
}

// Review audits a configured site's run, and returns what its alerts have to say, or nil.
func Review(ctx context.Context, db *store.Store, site config.Site, result *pipeline.Result, o *audit.Options) (*alert.Message, error) {
	if err := o.Prepare(); err != nil {
		return nil, err
	}
	found, err := audit.RunAndSave(ctx, db, result, o)
	if err != nil {
		return nil, err
	}
	return alert.OnChange(ctx, db, site, diff.Side{Result: result, Audit: found})
}

// conclude queues any alert and, after the last attempt, frees the site: both or neither.
func (w *crawlWorker) conclude(ctx context.Context, job *crawlJob, message *alert.Message, last bool) error {
	ctx = context.WithoutCancel(ctx)
	site, holder := job.Args.Site, job.ID
	if last {
		holder = 0
	}
	if site.Keep > 0 {
		if err := w.store.Prune(ctx, site.Name, site.Keep); err != nil {
			return err
		}
	}
	return sqltx.Run(ctx, w.store.SQL(), func(tx *sql.Tx) error {
		ours, err := changed(tx.ExecContext(ctx, "UPDATE schedule SET job = $1 WHERE site = $2 AND job = $3", holder, site.Name, job.ID))
		if ours && message != nil {
			_, err = w.queue.InsertTx(ctx, tx, alertArgs{site.Alerts.Webhook, message}, nil)
		}
		return err
	})
}
