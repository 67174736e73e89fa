package store

import (
	"context"
	"database/sql"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/sqltx"
)

// row is the values of one row, in the type that database/sql takes.
type row = []any

func (s *Store) eachRow(ctx context.Context, q sqltx.Querier, query string, values row, scan func(*sql.Rows) error) error {
	rows, err := q.QueryContext(ctx, s.bind(query), values...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// insert adds count rows, several to a statement. The target is "table (columns)".
func (s *Store) insert(ctx context.Context, tx *sql.Tx, target string, count int, rowAt func(int) row) error {
	tuple := "(?" + strings.Repeat(",?", strings.Count(target, ",")) + ")"
	var execute func(values row) error
	var values row
	for first := 0; first < count; first += s.dialect.rowsPerStep {
		size := min(s.dialect.rowsPerStep, count-first)
		if execute == nil || size < s.dialect.rowsPerStep {
			query := "INSERT INTO " + target + " VALUES " + strings.Join(slices.Repeat([]string{tuple}, size), ",")
			var err error
			if execute, err = s.prepare(ctx, tx, s.bind(query)); err != nil {
				return err
			}
		}
		values = values[:0]
		for i := range size {
			values = append(values, rowAt(first+i)...)
		}
		if err := execute(values); err != nil {
			return err
		}
	}
	return nil
}

// prepare makes a statement that lasts as long as the transaction. In PostgreSQL it
// would get a name, which a pooler's sessions do not share, so there it is sent each time.
func (s *Store) prepare(ctx context.Context, tx *sql.Tx, query string) (execute func(values row) error, err error) {
	if s.IsPostgres() {
		return func(values row) error {
			_, err := tx.ExecContext(ctx, query, values...)
			return err
		}, nil
	}
	statement, err := tx.PrepareContext(ctx, query)
	return func(values row) error {
		_, err := statement.ExecContext(ctx, values...)
		return err
	}, err
}

// text makes a string fit a TEXT column: PostgreSQL takes neither NUL nor invalid UTF-8.
func text(s string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\uFFFD"), "\x00", "\uFFFD")
}
