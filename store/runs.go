package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/siterank/siterank/internal/sqltx"
)

// Status is the state of a run.
type Status string

// The states. A run whose process died counts as interrupted once it has been
// silent for half a minute.
const (
	Running     Status = "running"
	Done        Status = "done"
	Interrupted Status = "interrupted"
	Failed      Status = "failed"
)

const silenceLimit = 30 * time.Second

// ErrNoRun is returned when the run asked for does not exist.
var ErrNoRun = errors.New("no such run")

// Run describes one crawl.
type Run struct {
	ID  int64
	URL string
	// Site is the name of a configured site, or empty.
	Site string
	// Scheduled runs are the ones that [Store.Prune] may delete.
	Scheduled bool
	Status    Status
	// Updated is the last write: for a run that has ended, its end.
	Started, Updated time.Time
	Pages            int
	Complete         bool
	// Reviewed is set by [Store.MarkReviewed].
	Reviewed bool
	// Failure says why the run failed.
	Failure string
	// Settings and Summary are the caller's own, and are kept as they are.
	Settings, Summary json.RawMessage
}

// Filter selects runs. Its zero value selects all.
type Filter struct {
	Site string
	// Scheduled keeps only the scheduled runs.
	Scheduled bool
	// Reviewed keeps only the reviewed runs.
	Reviewed bool
	// Status is the status as saved.
	Status Status
	// NewestOfSite keeps, of the runs that the rest selects, the newest of each site.
	NewestOfSite bool
	// Before keeps the runs with a lower number.
	Before int64
	Limit  int
}

// Runs lists runs, newest first.
func (s *Store) Runs(ctx context.Context, f Filter) ([]Run, error) {
	if f.Before == 0 {
		f.Before = math.MaxInt64
	}
	if f.Limit == 0 {
		f.Limit = math.MaxInt32
	}
	where, values := "id < ?", row{f.Before}
	if f.Site != "" {
		where, values = where+" AND site = ?", append(values, text(f.Site))
	}
	if f.Scheduled {
		where += " AND scheduled"
	}
	if f.Reviewed {
		where += " AND reviewed"
	}
	if f.Status != "" {
		where, values = where+" AND status = ?", append(values, f.Status)
	}
	if f.NewestOfSite {
		where = "id IN (SELECT MAX(id) FROM runs WHERE " + where + " GROUP BY site)"
	}
	runs, err := s.selectRuns(ctx, s.db, where+" ORDER BY id DESC LIMIT ?", append(values, f.Limit))
	return runs, s.failed("read", err)
}

// Latest returns the newest run, finished or not.
func (s *Store) Latest(ctx context.Context) (Run, error) {
	runs, err := s.Runs(ctx, Filter{Limit: 1})
	if err != nil {
		return Run{}, err
	} else if len(runs) == 0 {
		return Run{}, fmt.Errorf("%w, as %s has no runs yet", ErrNoRun, s.name)
	}
	return runs[0], nil
}

// Run returns one run.
func (s *Store) Run(ctx context.Context, id int64) (Run, error) { return s.run(ctx, s.db, id) }

func (s *Store) run(ctx context.Context, q sqltx.Querier, id int64) (Run, error) {
	runs, err := s.selectRuns(ctx, q, "id = ?", row{id})
	if err != nil {
		return Run{}, s.failed("read", err)
	}
	if len(runs) == 0 {
		return Run{}, fmt.Errorf("run %d: %w in %s", id, ErrNoRun, s.name)
	}
	return runs[0], nil
}

func (s *Store) selectRuns(ctx context.Context, q sqltx.Querier, where string, values row) ([]Run, error) {
	var runs []Run
	query := "SELECT id, url, site, scheduled, status, started, updated, pages, complete, reviewed, failure, settings, summary FROM runs WHERE "
	err := s.eachRow(ctx, q, query+where, values, func(rows *sql.Rows) error {
		var r Run
		var started, updated int64
		var settings, summary []byte
		if err := rows.Scan(&r.ID, &r.URL, &r.Site, &r.Scheduled, &r.Status, &started, &updated,
			&r.Pages, &r.Complete, &r.Reviewed, &r.Failure, &settings, &summary); err != nil {
			return err
		}
		r.Started, r.Updated, r.Settings, r.Summary = time.UnixMilli(started), time.UnixMilli(updated), settings, summary
		if r.Status == Running && time.Since(r.Updated) > silenceLimit {
			r.Status = Interrupted
		}
		runs = append(runs, r)
		return nil
	})
	return runs, err
}

// MarkReviewed notes that a run's changes have been told, so that later runs can be held against it.
// [Store.Prune] then keeps it until another has taken its place. The transaction may be nil.
func (s *Store) MarkReviewed(ctx context.Context, tx *sql.Tx, id int64) error {
	var db sqltx.Executor = s.db
	if tx != nil {
		db = tx
	}
	_, err := db.ExecContext(ctx, s.bind("UPDATE runs SET reviewed = TRUE WHERE id = ?"), id)
	return s.failed("write to", err)
}

// Progress returns what was last given to [Recorder.SetProgress] for a run under way, or nothing.
func (s *Store) Progress(ctx context.Context, id int64) (progress []byte, err error) {
	err = s.eachRow(ctx, s.db, "SELECT progress FROM runs WHERE id = ?", row{id}, func(rows *sql.Rows) error { return rows.Scan(&progress) })
	return progress, s.failed("read", err)
}
