package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"

	"github.com/siterank/siterank/internal/sqltx"
)

// copiedTables are in the order in which they refer to each other. The numbered ones give their rows ids.
var (
	copiedTables   = []string{"runs", "pages", "redirects", "ranks", "unfetched", "documents", "schedule", "campaigns", "campaign_sites"}
	numberedTables = []string{"runs", "campaigns"}
)

// ErrNotEmpty is returned for a copy into a database that holds data.
var ErrNotEmpty = errors.New("it is not empty")

// CopyTo copies all data, as it stood at one moment, into an empty database of either kind. It copies
// all or nothing. Runs keep their numbers, and one that is under way counts as interrupted in the copy.
func (s *Store) CopyTo(ctx context.Context, to *Store) error {
	from, err := s.db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead})
	if err != nil {
		return s.failed("read", err)
	}
	defer func() { _ = from.Rollback() }() // It wrote nothing.
	err = sqltx.Run(ctx, to.db, func(tx *sql.Tx) error {
		c := copier{source: s, target: to, from: from, to: tx}
		if err := c.checkEmpty(ctx); err != nil {
			return err
		}
		for _, table := range copiedTables {
			if err := c.copyTable(ctx, table); err != nil {
				return fmt.Errorf("%s: %w", table, err)
			}
		}
		return cmp.Or(c.copyNumbering(ctx), c.releaseWork(ctx))
	})
	return to.failed("copy "+s.name+" to", err)
}

type copier struct {
	source, target *Store
	from, to       *sql.Tx
}

func (c copier) checkEmpty(ctx context.Context) error {
	var rows int
	const query = "SELECT (SELECT COUNT(*) FROM runs) + (SELECT COUNT(*) FROM campaigns) + (SELECT COUNT(*) FROM schedule)"
	if err := c.to.QueryRowContext(ctx, query).Scan(&rows); err != nil || rows == 0 {
		return err
	}
	return fmt.Errorf("%w, and was left as it is: name a new database", ErrNotEmpty)
}

// columnsOf returns the names and the types of a table's columns in the target.
func (c copier) columnsOf(ctx context.Context, table string) (names, types []string, err error) {
	rows, err := c.to.QueryContext(ctx, "SELECT * FROM "+table+" WHERE FALSE")
	if err != nil {
		return nil, nil, err
	}
	defer rows.Close()
	columns, err := rows.ColumnTypes()
	for _, column := range columns {
		names, types = append(names, column.Name()), append(types, column.DatabaseTypeName())
	}
	return names, types, cmp.Or(err, rows.Err())
}

func (c copier) copyTable(ctx context.Context, table string) error {
	const mostRows, mostBytes = 2000, 16 << 20
	names, types, err := c.columnsOf(ctx, table)
	if err != nil {
		return err
	}
	columns := strings.Join(names, ", ")
	into := table + " (" + columns + ")"
	if c.target.IsPostgres() {
		into += " OVERRIDING SYSTEM VALUE"
	}
	var batch []row
	size := 0
	flush := func() error {
		full := batch
		batch, size = nil, 0
		return c.target.insert(ctx, c.to, into, len(full), func(i int) row { return full[i] })
	}
	err = c.source.eachRow(ctx, c.from, "SELECT "+columns+" FROM "+table, nil, func(rows *sql.Rows) error {
		values, bytes, err := scanAs(rows, types)
		batch = append(batch, values)
		size += bytes
		if err != nil || len(batch) < mostRows && size < mostBytes {
			return err
		}
		return flush()
	})
	if err != nil {
		return err
	}
	return flush()
}

// scanAs reads a row as values of the given SQL types, and counts the bytes of its texts and blobs.
func scanAs(rows *sql.Rows, types []string) (values row, bytes int, err error) {
	values = make(row, len(types))
	for i, name := range types {
		switch name {
		case "BOOL", "BOOLEAN":
			values[i] = new(bool)
		case "FLOAT8", "DOUBLE PRECISION":
			values[i] = new(float64)
		case "TEXT":
			values[i] = new(string)
		case "BYTEA", "BLOB":
			values[i] = new([]byte)
		default:
			values[i] = new(int64)
		}
	}
	err = rows.Scan(values...)
	for i := range values {
		switch value := values[i].(type) {
		case *string:
			values[i] = text(*value)
			bytes += len(*value)
		case *[]byte:
			values[i] = *value
			bytes += len(*value)
		}
	}
	return values, bytes, err
}

// copyNumbering keeps the numbers of deleted runs from being given again.
func (c copier) copyNumbering(ctx context.Context) error {
	for _, table := range numberedTables {
		query := "SELECT COALESCE(MAX(seq), 0) FROM sqlite_sequence WHERE name = $1"
		if c.source.IsPostgres() {
			query = "SELECT COALESCE(pg_sequence_last_value(pg_get_serial_sequence($1, 'id')::regclass), 0)"
		}
		var last int64
		if err := c.from.QueryRowContext(ctx, query, table).Scan(&last); err != nil {
			return err
		}
		statement := "DELETE FROM sqlite_sequence WHERE name = $1; INSERT INTO sqlite_sequence (name, seq) VALUES ($1, $2)"
		if c.target.IsPostgres() {
			statement = "SELECT setval(pg_get_serial_sequence($1, 'id'), GREATEST($2::bigint, 1), $2::bigint > 0)"
		}
		if _, err := c.to.ExecContext(ctx, statement, table, last); err != nil {
			return err
		}
	}
	return nil
}

// releaseWork frees what the source's processes hold. A job's number is made one that no job
// has, so that a scheduler on the copy takes it for lost, and resumes its crawl.
func (c copier) releaseWork(ctx context.Context) error {
	_, err := c.to.ExecContext(ctx, `UPDATE runs SET status = 'interrupted', writer = '', progress = '' WHERE status = 'running';
		UPDATE schedule SET job = -ABS(job), beat = 0;
		UPDATE campaign_sites SET holder = 0, beat = 0 WHERE NOT done`)
	return err
}
