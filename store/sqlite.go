package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

var sqliteDialect = dialect{
	name:        "sqlite3",
	types:       strings.NewReplacer("{{serial}}", "INTEGER PRIMARY KEY AUTOINCREMENT", "{{bytes}}", "BLOB"),
	rowsPerStep: 16,
}

// Writers take the lock at the start of a transaction, where SQLite can wait
// for it, and WAL lets others read meanwhile.
var sqliteOptions = fmt.Sprintf("_txlock=immediate&_pragma=busy_timeout(%d)&_pragma=foreign_keys(1)&_pragma=synchronous(NORMAL)", busyMilliseconds)

const busyMilliseconds = 10_000

func openSQLite(path string) (*Store, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(absolute); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder: name a file, such as siterank.db")
	}
	if err := os.MkdirAll(filepath.Dir(absolute), 0o700); err != nil {
		return nil, err
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: sqliteOptions}
	db, err := sql.Open("sqlite", address.String())
	return &Store{db: db, dialect: sqliteDialect, name: path, path: absolute, wasFull: new(atomic.Bool)}, err
}

func sqliteCode(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & 0xff
	}
	return codes.SQLITE_OK
}

// Unavailable reports whether an error is a lock or a full disk: a fault that may pass.
func Unavailable(err error) bool {
	code := sqliteCode(err)
	return code == codes.SQLITE_FULL || code == codes.SQLITE_IOERR || code == codes.SQLITE_BUSY || code == codes.SQLITE_LOCKED ||
		errors.Is(err, syscall.ENOSPC) || postgresIsFullOrLocked(err)
}

func sqliteAdvice(err error) string {
	switch sqliteCode(err) {
	case codes.SQLITE_FULL, codes.SQLITE_IOERR:
		return "; the disk may be full: free some space, or choose another database"
	case codes.SQLITE_BUSY, codes.SQLITE_LOCKED:
		return "; another program has locked it: close that, or choose another database"
	case codes.SQLITE_NOTADB, codes.SQLITE_CORRUPT:
		return "; it was left as it is: choose another database"
	case codes.SQLITE_READONLY, codes.SQLITE_CANTOPEN, codes.SQLITE_PERM:
		return "; check that you may write to it and to its folder"
	}
	return ""
}

// useWAL also serves a backup that was made with VACUUM INTO or from a dump, which comes without
// it. Giving space back can only be set up while a file has no tables.
func (s *Store) useWAL(ctx context.Context) error {
	var mode string
	if err := s.db.QueryRowContext(ctx, "PRAGMA journal_mode").Scan(&mode); err != nil || mode == "wal" {
		return err
	}
	_, err := s.db.ExecContext(ctx, "PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL")
	return err
}
