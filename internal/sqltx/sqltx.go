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
