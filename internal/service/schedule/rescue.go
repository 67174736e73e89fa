package schedule

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/riverqueue/river/rivertype"
	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/sqltx"
)

// silent is a site whose job has no heartbeat and is not waiting in the queue.
type silent struct {
	job  int64
	args []byte
}

func (s *Service) findSilent(ctx context.Context, since time.Time) (list []silent, err error) {
	rows, err := s.store.SQL().QueryContext(ctx, `SELECT s.job, s.args FROM schedule s LEFT JOIN river_job j ON j.id = s.job
		WHERE s.job <> 0 AND s.beat < $1 AND (j.id IS NULL OR j.state NOT IN ('available', 'retryable', 'scheduled'))`, since.UnixMilli())
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		list = append(list, silent{})
		if err := rows.Scan(&list[len(list)-1].job, &list[len(list)-1].args); err != nil {
			return nil, err
		}
	}
	return list, rows.Err()
}

// rescue gives the crawls of dead workers to new jobs.
func (s *Service) rescue(ctx context.Context) error {
	since := time.Now().Add(-s.Lease)
	list, err := s.findSilent(ctx, since)
	list = slices.DeleteFunc(list, func(lost silent) bool {
		job, err := s.queue.JobGet(ctx, lost.job) // one that has only just started has yet to beat
		return err == nil && job.State == rivertype.JobStateRunning && job.AttemptedAt.After(since)
	})
	for i := 0; i < len(list) && err == nil; i++ {
		err = sqltx.Run(ctx, s.store.SQL(), func(tx *sql.Tx) error {
			var site config.Site
			ours, err := changed(tx.ExecContext(ctx, "UPDATE schedule SET job = 0 WHERE job = $1 AND beat < $2", list[i].job, since.UnixMilli()))
			if !ours {
				return err
			}
			_, err = tx.ExecContext(ctx, "DELETE FROM river_job WHERE id = $1", list[i].job) // River would leave it running for ever
			if err := errors.Join(err, json.Unmarshal(list[i].args, &site)); err != nil {
				return err
			}
			s.Log.Warn("a worker fell silent, and its crawl is queued again", zap.String("site", site.Name))
			return s.assign(ctx, tx, site)
		})
	}
	return err
}
