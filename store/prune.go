package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"time"

	"github.com/siterank/siterank/crawler/page"
)

// Prune deletes a site's scheduled runs but for the newest keep, and gives their space back. It never deletes one that is
// running, nor the newest that is done, that is complete, that was reviewed, or that was reviewed and not hindered by the site.
func (s *Store) Prune(ctx context.Context, site string, keep int) error {
	runs, err := s.Runs(ctx, Filter{Site: site, Scheduled: true})
	if err != nil {
		return err
	}
	hindered, err := s.hinderedRuns(ctx, site)
	if err != nil {
		return s.failed("read", err)
	}
	kept := []int{
		slices.IndexFunc(runs, func(r Run) bool { return r.Status == Done }),
		slices.IndexFunc(runs, func(r Run) bool { return r.Complete }),
		slices.IndexFunc(runs, func(r Run) bool { return r.Reviewed }),
		slices.IndexFunc(runs, func(r Run) bool { return r.Reviewed && !hindered[r.ID] }),
	}
	var old []int64
	for i, run := range runs {
		if i >= keep && !slices.Contains(kept, i) && run.Status != Running {
			old = append(old, run.ID)
		}
	}
	return s.Delete(ctx, old...)
}

func (s *Store) hinderedRuns(ctx context.Context, site string) (map[int64]bool, error) {
	const query = `SELECT id FROM runs WHERE site = ? AND NOT complete
		AND EXISTS (SELECT 1 FROM unfetched WHERE run = runs.id AND reason IN (?, ?))`
	values := row{text(site), string(page.SkipBlocked), string(page.SkipOutage)}
	hindered := map[int64]bool{}
	return hindered, s.eachRow(ctx, s.db, query, values, func(rows *sql.Rows) error {
		var id int64
		err := rows.Scan(&id)
		hindered[id] = true
		return err
	})
}

// Delete removes runs, with all that was saved for them, and gives their space back. A run that does not exist is no error.
func (s *Store) Delete(ctx context.Context, ids ...int64) error {
	var deletedPages int64
	for _, id := range ids {
		err := s.eachRow(ctx, s.db, "DELETE FROM runs WHERE id = ? RETURNING pages", row{id}, func(rows *sql.Rows) error {
			var pages int64
			err := rows.Scan(&pages)
			deletedPages += pages
			return err
		})
		if err != nil {
			return s.failed("delete from", err)
		}
	}
	if len(ids) == 0 {
		return nil
	}
	var err error
	if s.IsPostgres() {
		err = s.shrinkPostgres(ctx, deletedPages)
	} else {
		err = s.shrinkSQLite(ctx)
	}
	if err != nil {
		return fmt.Errorf("the runs are deleted, and their space is free only for later runs: %w", s.failed("shrink", err))
	}
	return nil
}

// shrinkPostgres rewrites the tables if a fifth of them has gone, and no crawl would have to wait for that.
// Less is left to autovacuum, which frees it for later runs.
func (s *Store) shrinkPostgres(ctx context.Context, deletedPages int64) error {
	const query = "SELECT COALESCE(SUM(pages), 0), COUNT(*) FILTER (WHERE status = 'running' AND updated > $1) FROM runs"
	var pages, running int64
	err := s.db.QueryRowContext(ctx, query, time.Now().Add(-silenceLimit).UnixMilli()).Scan(&pages, &running)
	if err != nil || 4*deletedPages < pages {
		return err
	}
	options := "FULL, SKIP_LOCKED"
	if running > 0 {
		options = "SKIP_LOCKED"
	}
	_, err = s.db.ExecContext(ctx, "VACUUM ("+options+") pages, redirects, ranks, unfetched, documents")
	return err
}

// shrinkSQLite cuts the free pages off the file, some at a time, so that a crawl can save in between.
func (s *Store) shrinkSQLite(ctx context.Context) error {
	const incremental, pagesAtOnce = 2, 4096
	var mode, free int
	if err := s.db.QueryRowContext(ctx, "SELECT * FROM pragma_auto_vacuum, pragma_freelist_count").Scan(&mode, &free); err != nil {
		return err
	}
	if mode != incremental { // A file of an earlier release has to be rewritten once.
		if _, err := s.db.ExecContext(ctx, "PRAGMA auto_vacuum = INCREMENTAL; VACUUM"); err != nil {
			return err
		}
		free = 0
	}
	for ; free > 0; free -= pagesAtOnce {
		// It frees a page for each row that is asked for.
		cutOff := fmt.Sprintf("PRAGMA incremental_vacuum(%d)", pagesAtOnce)
		if err := s.eachRow(ctx, s.db, cutOff, nil, func(*sql.Rows) error { return nil }); err != nil {
			return err
		}
	}
	// The file shrinks only when the log is moved into it. That must not wait long for a reader, as it keeps writers waiting.
	const moveLog = "PRAGMA busy_timeout = 500; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA busy_timeout = %d"
	_, err := s.db.ExecContext(ctx, fmt.Sprintf(moveLog, busyMilliseconds))
	return err
}
