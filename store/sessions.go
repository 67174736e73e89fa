package store

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
)

// sessions are the PostgreSQL connections that have not ended yet.
//
// When a query is interrupted, pgx asks the server in the background to cancel it. If the
// process exits before the answer, the query may run on, and PgBouncer 1.18 crashes.
type sessions struct {
	mu sync.Mutex
	// ends has a channel for each, which closes when it has ended.
	ends []chan struct{}
}

func (s *sessions) add(_ context.Context, connection *pgx.Conn) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.ends = slices.DeleteFunc(s.ends, isClosed)
	s.ends = append(s.ends, connection.PgConn().CleanupDone())
	return nil
}

func isClosed(end chan struct{}) bool {
	select {
	case <-end:
		return true
	default:
		return false
	}
}

// awaitEnd gives up after a moment, as the server may be out of reach. It accepts nil.
func (s *sessions) awaitEnd() {
	const patience = 3 * time.Second
	if s == nil {
		return
	}
	s.mu.Lock()
	ends := slices.Clone(s.ends)
	s.mu.Unlock()

	timeIsUp := time.After(patience)
	for _, end := range ends {
		select {
		case <-end:
		case <-timeIsUp:
			return
		}
	}
}
