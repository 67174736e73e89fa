// Package sqltx runs work in a database transaction.
package sqltx

import (
	"context"
	"database/sql"
)

// Run commits what work did, or rolls it back if work fails.
func Run(ctx context.Context, db *sql.DB, work func(*sql.Tx) error) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		_ = tx.Rollback() // the first error says more
		return err
	}
	return tx.Commit()
}

// Executor is a database or a transaction.
type Executor interface {
	ExecContext(ctx context.Context, query string, values ...any) (sql.Result, error)
}

// Querier is a database or a transaction.
type Querier interface {
	QueryContext(ctx context.Context, query string, values ...any) (*sql.Rows, error)
}

// Changed reports whether a statement changed any row.
func Changed(result sql.Result, err error) (bool, error) {
	if err != nil {
		return false, err
	}
	rows, err := result.RowsAffected()
	return rows > 0, err
}
