package store_test

import (
	"context"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/store"
)

func TestClosingWaitsUntilAnInterruptedQueryIsCancelled(t *testing.T) {
	address := testenv.Postgres(t)
	observer, err := store.Open(t.Context(), address)
	testenv.Check(t, err)
	defer func() { testenv.Check(t, observer.Close()) }()
	isSleeping := func() (sleeps bool) {
		const query = "SELECT COUNT(*) > 0 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'"
		testenv.Check(t, observer.SQL().QueryRowContext(t.Context(), query).Scan(&sleeps))
		return sleeps
	}

	// Without the wait, the cancellation still wins the race now and then.
	for range 10 {
		db, err := store.Open(t.Context(), address)
		testenv.Check(t, err)
		ctx, interrupt := context.WithCancel(t.Context())
		closed := make(chan error)
		go func() {
			_, _ = db.SQL().ExecContext(ctx, "SELECT pg_sleep(60)") // It is interrupted.
			closed <- db.Close()
		}()
		testenv.Eventually(t, "the query runs", isSleeping)
		interrupt()
		testenv.Check(t, <-closed)
		if isSleeping() {
			t.Fatal("the query still runs")
		}
	}
}
