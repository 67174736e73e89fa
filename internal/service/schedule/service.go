// Package schedule crawls and audits sites at their times, in one process or in a fleet.
//
// River queues the work. Its own schedules live in memory, and it cannot tell a
// long crawl from a dead worker, so a ledger in the database holds for each site
// when it is due, the one job that may crawl it, and that job's heartbeat.
package schedule

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"go.uber.org/zap/zapcore"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/riverqueue/river/rivermigrate"
	"go.uber.org/zap"
	"go.uber.org/zap/exp/zapslog"

	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/text/tabular"
	"github.com/siterank/siterank/store"
)

// Options configure a process's part.
type Options struct {
	// Sites are those that this process schedules. A worker has none.
	Sites []config.Site
	// Workers is the number of sites that it crawls at once; it may be 0.
	Workers int
	// Parallel is the number of campaigns' sites that it audits at once for a fleet; it may be 0.
	Parallel int
	// Lease is how long a job may be silent before another worker takes it over.
	Lease time.Duration
	Log   *zap.Logger
	// Do does a job; nil means [job.Do].
	Do func(context.Context, job.Job) (job.Outcome, error)
}

// DefaultLease has a dead worker's crawl resumed within a minute.
const DefaultLease = 30 * time.Second

// ErrStopped is what Options.Do returns when a user stopped the crawl. It is then not resumed.
var ErrStopped = errors.New("stopped by a user")

const (
	crawlQueue = "crawls"
	siteQueue  = "sites"
	alertQueue = "alerts"
)

// Service is the scheduler and the workers of one process.
type Service struct {
	Options
	store *store.Store
	queue *river.Client[*sql.Tx]
	// takesJobs is false for a process that only shows the web page.
	takesJobs bool
	// sentNow has the keys of the few alerts that went past the queue.
	sentNow sync.Map
}

// New prepares the queue's tables and the sites' ledger.
func New(ctx context.Context, db *store.Store, o Options) (*Service, error) {
	if o.Do == nil {
		o.Do = job.Do
	}
	var driver riverdriver.Driver[*sql.Tx] = riversqlite.New(db.SQL())
	if db.IsPostgres() {
		driver = riverdatabasesql.New(db.SQL())
	}
	s := &Service{Options: o, store: db}
	logger := queueLogger(o.Log)
	if err := migrate(ctx, driver, logger); err != nil {
		return nil, fmt.Errorf("prepare the job queue: %w", err)
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, &crawlWorker{Service: s})
	river.AddWorker(workers, &siteWorker{Service: s})
	river.AddWorker(workers, &alertWorker{Service: s})
	queues := map[string]river.QueueConfig{}
	// A process without sites or workers has no reason to know a webhook's variable.
	s.takesJobs = len(o.Sites) > 0 || o.Workers > 0 || o.Parallel > 0
	if s.takesJobs {
		queues[alertQueue] = river.QueueConfig{MaxWorkers: 4}
	}
	if o.Workers > 0 {
		queues[crawlQueue] = river.QueueConfig{MaxWorkers: o.Workers}
	}
	if o.Parallel > 0 && db.IsPostgres() {
		queues[siteQueue] = river.QueueConfig{MaxWorkers: o.Parallel}
	}
	var err error
	s.queue, err = river.NewClient(driver, &river.Config{
		Workers: workers, Queues: queues, Logger: logger, PollOnly: true,
		FetchCooldown: 20 * time.Millisecond, FetchPollInterval: 250 * time.Millisecond,
		// These two bear on alerts alone: a crawl has no time limit, and the ledger rescues it.
		JobTimeout: time.Minute, RescueStuckJobsAfter: 2 * time.Minute,
		CompletedJobRetentionPeriod: time.Hour,
	})
	if err != nil {
		return nil, err
	}
	return s, s.register(ctx)
}

// queueLogger passes on River's errors, each at most once in ten minutes. River repeats them at every poll while the database is away.
func queueLogger(log *zap.Logger) *slog.Logger {
	errorsOnly := log.WithOptions(zap.IncreaseLevel(zap.ErrorLevel)).Core()
	sampled := zapcore.NewSamplerWithOptions(errorsOnly, 10*time.Minute, 1, 0)
	return slog.New(zapslog.NewHandler(sampled, zapslog.AddStacktraceAt(slog.LevelError+1)))
}

// storable makes a job's error fit the queue, which in PostgreSQL cannot keep a NUL. It accepts nil.
func storable(err error) error {
	if err == nil {
		return nil
	}
	return errors.New(tabular.Plain(err.Error()))
}

// migrate looks again after a failure, as another process may be doing the same.
func migrate(ctx context.Context, driver riverdriver.Driver[*sql.Tx], logger *slog.Logger) error {
	migrator, err := rivermigrate.New(driver, &rivermigrate.Config{Logger: logger})
	for attempt := 1; migrator != nil; attempt++ {
		if _, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil); err == nil || attempt == 12 || ctx.Err() != nil {
			break
		}
		time.Sleep(time.Duration(attempt) * 50 * time.Millisecond)
	}
	return err
}

// Serve works until ctx ends. Crawls under way are then saved, and left for the next worker.
func (s *Service) Serve(ctx context.Context) error {
	if !s.takesJobs {
		<-ctx.Done()
		return nil
	}
	defer s.store.WatchForFrozen(ctx, s.Lease)()
	if err := s.queue.Start(context.WithoutCancel(ctx)); err != nil {
		return fmt.Errorf("start the job queue: %w", err)
	}
	var chores sync.WaitGroup
	chores.Go(func() { s.repeat(ctx, 250*time.Millisecond, "queue due sites", s.queueDue) })
	chores.Go(func() { s.repeat(ctx, s.Lease/6, "rescue crawls", s.rescue) })
	chores.Go(func() { s.repeat(ctx, s.Lease/6, "rescue campaigns' sites", s.rescueSites) })
	chores.Go(func() {
		s.repeat(ctx, min(s.Lease/6, 5*time.Second), "use the database", (&watchdog{Service: s}).check)
	})
	chores.Wait()
	patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
	defer cancel()
	return s.queue.StopAndCancel(patience)
}

// repeat logs a failure once, not on every turn while the database is away.
func (s *Service) repeat(ctx context.Context, interval time.Duration, what string, chore func(context.Context) error) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for failing := false; ; {
		err := chore(ctx)
		s.store.Notice(err)
		if err != nil && !failing && ctx.Err() == nil {
			s.Log.Warn("cannot "+what, zap.Error(err))
		}
		failing = err != nil
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}
	}
}
