package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/jackc/pgx/v5/pgconn"
	codes "modernc.org/sqlite/lib"
)

// ErrUnwritable is returned by [Store.Check] for a database that answers, and can save nothing.
var ErrUnwritable = errors.New("nothing can be saved")

// Notice takes the error, or nil, of a statement that went through [Store.SQL], so that [Store.Check] learns of a full disk.
func (s *Store) Notice(err error) {
	code := sqliteCode(err)
	failure, isPostgres := errors.AsType[*pgconn.PgError](err)
	const diskFull = "53100"
	if code == codes.SQLITE_FULL || code == codes.SQLITE_IOERR || code == codes.SQLITE_READONLY || isPostgres && failure.Code == diskFull {
		s.wasFull.Store(true)
	}
}

// Check reports whether the database answers and can be written. It is cheap while that is so.
func (s *Store) Check(ctx context.Context) error {
	if _, err := s.Runs(ctx, Filter{Limit: 1}); err != nil {
		return err
	}
	err := s.checkRoom(ctx)
	if err == nil && s.wasFull.Load() {
		err = s.probe(ctx)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrUnwritable, s.failed("write to", err))
	}
	return nil
}

// checkRoom takes no lock, so that a long save does not look like a fault.
func (s *Store) checkRoom(ctx context.Context) error {
	if s.IsPostgres() {
		var isReadOnly bool
		err := s.db.QueryRowContext(ctx, "SELECT current_setting('transaction_read_only') = 'on'").Scan(&isReadOnly)
		if isReadOnly {
			return errors.New("it is read-only: it may be a replica, or have run out of space")
		}
		return err
	}
	const size = 64 << 10
	file, err := os.CreateTemp(filepath.Dir(s.path), ".siterank-probe-*")
	if err != nil {
		return err
	}
	_, err = file.Write(make([]byte, size))
	return cmp.Or(err, errors.Join(file.Close(), os.Remove(file.Name())))
}

// probe writes more than fits into the room that a full database has left in its pages.
func (s *Store) probe(ctx context.Context) error {
	padding := make([]byte, 1<<20)
	_, _ = rand.Read(padding) // It cannot fail, and such bytes cannot be compressed.
	_, err := s.db.ExecContext(ctx, s.bind("INSERT INTO probe (padding) VALUES (?)"), padding)
	if err == nil {
		_, err = s.db.ExecContext(ctx, "DELETE FROM probe")
	}
	if err == nil {
		s.wasFull.Store(false)
	}
	return err
}
