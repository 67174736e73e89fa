package store

import (
	"context"
	"sync"
	"time"
)

// endFrozen ends the sessions of siterank that keep another waiting for a lock, and whose process has
// been silent for some milliseconds. A timeout for idle transactions would miss a process that froze
// in the middle of a statement, and would end those that are in nobody's way too.
const endFrozen = `SELECT pg_terminate_backend(frozen.pid) FROM pg_stat_activity frozen
	WHERE frozen.datname = current_database() AND frozen.usename = current_user
	AND frozen.application_name = current_setting('application_name')
	AND frozen.wait_event IN ('ClientRead', 'ClientWrite')
	AND frozen.state_change < clock_timestamp() - $1::bigint * interval '1 millisecond'
	AND frozen.pid IN (SELECT unnest(pg_blocking_pids(pid)) FROM pg_stat_activity WHERE wait_event_type = 'Lock')`

// WatchForFrozen frees, until stop is called, the locks of any process that freezes inside a transaction for
// longer than silence. That transaction is rolled back. On SQLite it does nothing, as a wait there has a limit.
func (s *Store) WatchForFrozen(ctx context.Context, silence time.Duration) (stop func()) {
	if !s.IsPostgres() {
		return func() {}
	}
	ctx, cancel := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(silence / 4):
				_, _ = s.db.ExecContext(ctx, endFrozen, silence.Milliseconds()) // The next turn tries again.
			}
		}
	})
	return func() {
		cancel()
		watcher.Wait()
	}
}
