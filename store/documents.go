package store

import (
	"context"
	"database/sql"
)

const attachDocument = "INSERT INTO documents (run, name, body) VALUES (?, ?, ?) ON CONFLICT (run, name) DO UPDATE SET body = excluded.body"

// Attach keeps a document with a run, in place of any of that name.
func (s *Store) Attach(ctx context.Context, run int64, name string, body []byte) error {
	_, err := s.db.ExecContext(ctx, s.bind(attachDocument), run, name, body)
	return s.failed("write to", err)
}

// Document returns one of a run's documents, or nil if it has none of that name.
func (s *Store) Document(ctx context.Context, run int64, name string) (body []byte, err error) {
	err = s.eachRow(ctx, s.db, "SELECT body FROM documents WHERE run = ? AND name = ?", row{run, name},
		func(rows *sql.Rows) error { return rows.Scan(&body) })
	return body, s.failed("read", err)
}
