// Package store keeps crawls as numbered runs in SQLite or PostgreSQL.
//
// A [Recorder] saves a run while it is crawled, and [Store.Load] reads it back.
// Several processes can share one database.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/jackc/pgx/v5/pgconn"
)

// Store is an open database. It is safe for concurrent use.
type Store struct {
	db      *sql.DB
	dialect dialect
	name    string // safe to show
	path    string // of a SQLite file
	// sessions is nil for SQLite.
	sessions *sessions
	// wasFull is set from a write that lacked space until one that proves there is some.
	wasFull *atomic.Bool

	upgradedFrom int
	isCompact    bool
}

// dialect holds what differs between databases.
type dialect struct {
	name        string
	types       *strings.Replacer
	numbered    bool // placeholders are $1, $2, …
	rowsPerStep int  // in one INSERT
}

// Open opens a PostgreSQL address, or else the SQLite file at a path, which it
// creates with its folder if need be. It brings the tables up to date.
func Open(ctx context.Context, location string) (s *Store, err error) {
	info, statErr := os.Stat(location)
	isFile := statErr == nil && info.Mode().IsRegular()
	switch {
	case IsPostgres(location) && isFile:
		err = errors.New("the database is given as a PostgreSQL address, and a SQLite file here has that name: " +
			"rename the file, and move its runs with 'siterank copy' if you need them")
	case IsPostgres(location):
		s, err = openPostgres(location)
	case otherAddress.MatchString(location) && !isFile:
		err = errors.New("the database must be a path or a postgres:// address")
	default:
		if s, err = openSQLite(location); err != nil {
			err = fmt.Errorf("open database %s: %w", location, err)
		}
	}
	if err != nil {
		return nil, err
	}
	if err := s.migrate(ctx); err != nil {
		_ = s.Close() // The first error says more.
		return nil, s.failed("open", err)
	}
	return s, nil
}

// Close closes the database. Finish every recorder first.
func (s *Store) Close() error {
	err := s.db.Close()
	s.sessions.awaitEnd()
	return err
}

// UpgradedFrom returns the format that the database had before [Open] brought it up to date, or 0 if it was new or current.
func (s *Store) UpgradedFrom() int { return s.upgradedFrom }

// SQL returns the connection pool, for a job queue that shares the database.
func (s *Store) SQL() *sql.DB { return s.db }

// IsPostgres reports which kind of database it is.
func (s *Store) IsPostgres() bool { return s.dialect.name == postgresDialect.name }

// bind rewrites a query's ? placeholders for the database.
func (s *Store) bind(query string) string {
	if !s.dialect.numbered {
		return query
	}
	var out strings.Builder
	for i, part := range strings.Split(query, "?") {
		if i > 0 {
			out.WriteString("$" + strconv.Itoa(i))
		}
		out.WriteString(part)
	}
	return out.String()
}

// failed adds to a database error what was being done, and what to try.
func (s *Store) failed(action string, err error) error {
	if err == nil {
		return nil
	}
	s.Notice(err)
	if _, unreachable := errors.AsType[*pgconn.ConnectError](err); unreachable { // it has a line for each address tried
		lines := strings.Split(err.Error(), "\n")
		return fmt.Errorf("%s database %s: %s; check the address, the password, and that the server is running",
			action, s.name, strings.TrimSpace(lines[len(lines)-1]))
	}
	return fmt.Errorf("%s database %s: %w%s", action, s.name, err, sqliteAdvice(err)+postgresAdvice(err))
}
