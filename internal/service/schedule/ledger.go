package schedule

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/sqltx"
)

// State is a site's line in the ledger.
type State struct {
	// Due is zero for a site without a schedule.
	Due  time.Time
	Busy bool
	// The counts are those of all processes. Failures are failed attempts at a crawl, and AlertFailures those at a post.
	Failures, WorkersLost, AlertsSent, AlertFailures, AlertsDropped int64
}

func nextDue(site config.Site) int64 {
	next, err := site.Next(time.Now())
	if err != nil { // it has no schedule
		return 0
	}
	return next.UnixMilli()
}

// register keeps a time that is already due, so that a missed crawl runs once.
// A crawl that waits under settings which have changed starts afresh with the new ones.
func (s *Service) register(ctx context.Context) error {
	return sqltx.Run(ctx, s.store.SQL(), func(tx *sql.Tx) error {
		for _, site := range s.Sites {
			args, err := json.Marshal(site)
			if err == nil {
				_, err = tx.ExecContext(ctx, `INSERT INTO schedule (site, spec, due) VALUES ($1, $2, $3)
					ON CONFLICT (site) DO UPDATE SET spec = excluded.spec, due = excluded.due WHERE schedule.spec <> excluded.spec`,
					site.Name, site.Spec(), nextDue(site))
			}
			if err != nil {
				return err
			}
			outdated, err := sqltx.Changed(tx.ExecContext(ctx, "UPDATE schedule SET job = 0 WHERE site = $1 AND job <> 0 AND args <> $2", site.Name, string(args)))
			if outdated {
				err = s.open(ctx, tx, site)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// Stop ends a site's crawl, on whichever worker, at that worker's next heartbeat.
func (s *Service) Stop(ctx context.Context, site string) error {
	_, err := s.store.SQL().ExecContext(ctx, "UPDATE schedule SET job = 0 WHERE site = $1", site)
	return err
}

// States returns the ledger, by site.
func (s *Service) States(ctx context.Context) (map[string]State, error) {
	const query = "SELECT site, due, job, failures, workers_lost, alerts_sent, alert_failures, alerts_dropped FROM schedule"
	rows, err := s.store.SQL().QueryContext(ctx, query)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	states := map[string]State{}
	for rows.Next() {
		var site string
		var due, holder int64
		var state State
		err := rows.Scan(&site, &due, &holder,
			&state.Failures, &state.WorkersLost, &state.AlertsSent, &state.AlertFailures, &state.AlertsDropped)
		if err != nil {
			return nil, err
		}
		state.Busy = holder != 0
		if due != 0 {
			state.Due = time.UnixMilli(due)
		}
		states[site] = state
	}
	return states, rows.Err()
}

// queueDue passes over a time that comes while the site is still being crawled.
func (s *Service) queueDue(ctx context.Context) error {
	if len(s.Sites) == 0 {
		return nil
	}
	states, err := s.States(ctx)
	if err != nil {
		return err
	}
	// One site's fault must not hold up the others.
	var first error
	for _, site := range s.Sites {
		due := states[site.Name].Due
		if due.IsZero() || due.After(time.Now()) {
			continue
		}
		err = sqltx.Run(ctx, s.store.SQL(), func(tx *sql.Tx) error {
			ours, err := sqltx.Changed(tx.ExecContext(ctx, "UPDATE schedule SET due = $1 WHERE site = $2 AND due = $3", nextDue(site), site.Name, due.UnixMilli()))
			if ours { // and not another server's
				if err = s.open(ctx, tx, site); errors.Is(err, job.ErrBusy) {
					s.Log.Info("still busy at its next time", zap.String("site", site.Name))
					return nil
				}
			}
			return err
		})
		if err != nil && first == nil {
			first = fmt.Errorf("%s: %w", site.Name, err)
		}
	}
	return first
}

// Start queues a crawl of a configured site now.
func (s *Service) Start(ctx context.Context, name string) error {
	site, err := (&config.Config{Sites: s.Sites}).Site(name)
	if err != nil {
		return err
	}
	return sqltx.Run(ctx, s.store.SQL(), func(tx *sql.Tx) error { return s.open(ctx, tx, site) })
}

func (s *Service) open(ctx context.Context, tx *sql.Tx, site config.Site) error {
	args, err := json.Marshal(site)
	if err != nil {
		return err
	}
	table := "runs"
	if site.IsCampaign {
		table = "campaigns"
	}
	newest := "(SELECT COALESCE(MAX(id), 0) FROM " + table + ")"
	begin := "UPDATE schedule SET args = $1, failure_told = FALSE, after_run = " + newest + " WHERE site = $2 AND job = 0"
	free, err := sqltx.Changed(tx.ExecContext(ctx, begin, string(args), site.Name))
	if err != nil {
		return err
	} else if !free {
		return job.ErrBusy
	}
	return s.assign(ctx, tx, site)
}

// assign queues a job and makes it the only one that may crawl the site.
func (s *Service) assign(ctx context.Context, tx *sql.Tx, site config.Site) error {
	inserted, err := s.queue.InsertTx(ctx, tx, crawlArgs{site}, nil)
	if err == nil {
		_, err = tx.ExecContext(ctx, "UPDATE schedule SET job = $1, beat = $2 WHERE site = $3", inserted.Job.ID, time.Now().UnixMilli(), site.Name)
	}
	return err
}

// beat shows that a job is alive. If the site is still that job's, it returns
// the number above which the runs are.
func (s *Service) beat(ctx context.Context, site string, id int64) (afterRun int64, ours bool, err error) {
	err = s.store.SQL().QueryRowContext(ctx, "UPDATE schedule SET beat = $1 WHERE site = $2 AND job = $3 RETURNING after_run",
		time.Now().UnixMilli(), site, id).Scan(&afterRun)
	if errors.Is(err, sql.ErrNoRows) {
		return 0, false, nil
	}
	return afterRun, err == nil, err
}

// counter is a column of the ledger.
type counter string

const (
	failures      counter = "failures"
	alertsSent    counter = "alerts_sent"
	alertFailures counter = "alert_failures"
	alertsDropped counter = "alerts_dropped"
)

// count adds one. What it counts has been logged, so a database that is away costs only the figure.
func (s *Service) count(ctx context.Context, site string, what counter) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 15*time.Second)
	defer cancel()
	_, err := s.store.SQL().ExecContext(ctx, fmt.Sprintf("UPDATE schedule SET %s = %[1]s + 1 WHERE site = $1", what), site)
	s.store.Notice(err)
}
