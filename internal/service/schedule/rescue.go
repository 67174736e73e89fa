package schedule

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/sqltx"
)

// silent is a site whose job has sent no heartbeat for a lease.
type silent struct {
	job  int64
	args []byte
}

// rescue gives the crawls of dead workers to new jobs.
func (s *Service) rescue(ctx context.Context) error {
	since := time.Now().Add(-s.Lease)
	list, err := s.findSilent(ctx, since)
	if err != nil {
		return err
	}
	for _, site := range list {
		isLost, err := s.isLost(ctx, site.job, since)
		if isLost {
			err = s.requeue(ctx, site, since)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) findSilent(ctx context.Context, since time.Time) ([]silent, error) {
	rows, err := s.store.SQL().QueryContext(ctx, "SELECT job, args FROM schedule WHERE job <> 0 AND beat < $1", since.UnixMilli())
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var list []silent
	for rows.Next() {
		var site silent
		if err := rows.Scan(&site.job, &site.args); err != nil {
			return nil, err
		}
		list = append(list, site)
	}
	return list, rows.Err()
}

// isLost tells a dead job from one that is silent because it waits in the queue, or has only just started.
func (s *Service) isLost(ctx context.Context, id int64, since time.Time) (bool, error) {
	queued, err := s.queue.JobGet(ctx, id)
	if errors.Is(err, river.ErrNotFound) {
		return true, nil
	}
	if err != nil {
		return false, err
	}
	switch queued.State {
	case rivertype.JobStateAvailable, rivertype.JobStateRetryable, rivertype.JobStateScheduled:
		return false, nil
	case rivertype.JobStateRunning:
		return !queued.AttemptedAt.After(since), nil
	default:
		return true, nil
	}
}

// requeue does nothing if the job has sent a heartbeat after all, or another process was first.
func (s *Service) requeue(ctx context.Context, lost silent, since time.Time) error {
	var site config.Site
	if err := json.Unmarshal(lost.args, &site); err != nil {
		return err
	}
	return sqltx.Run(ctx, s.store.SQL(), func(tx *sql.Tx) error {
		const free = "UPDATE schedule SET job = 0, workers_lost = workers_lost + 1 WHERE job = $1 AND beat < $2"
		ours, err := sqltx.Changed(tx.ExecContext(ctx, free, lost.job, since.UnixMilli()))
		if !ours {
			return err
		}
		if err := s.cancelJob(ctx, tx, lost.job); err != nil {
			return err
		}
		s.Log.Warn("a worker fell silent, and its crawl is queued again", zap.String("site", site.Name))
		return s.assign(ctx, tx, site)
	})
}

// cancelJob ends a dead worker's job. It has no time limit, so River would leave it running for ever.
func (s *Service) cancelJob(ctx context.Context, tx *sql.Tx, id int64) error {
	if _, err := s.queue.JobCancelTx(ctx, tx, id); !errors.Is(err, river.ErrNotFound) {
		return err
	}
	return nil
}
