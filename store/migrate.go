package store

import (
	"context"
	"database/sql"
	"embed"
	"fmt"
	"time"

	"github.com/pressly/goose/v3"

	"github.com/siterank/siterank/internal/sqltx"
)

// A released migration never changes; a change of format is a further file.
//
//go:embed migrations/*.sql
var migrationFiles embed.FS

const versionTable = "siterank_schema"

func (s *Store) migrate(ctx context.Context) error {
	migrations, err := s.migrations()
	if err != nil {
		return err
	}
	// A pooler that allows no transactions says so here. Later it would only seem to drop the connection.
	if s.IsPostgres() {
		if err := sqltx.Run(ctx, s.db, func(*sql.Tx) error { return nil }); err != nil {
			return err
		}
	}
	// A new database has no such table, and so version 0.
	var version int
	_ = s.db.QueryRowContext(ctx, "SELECT MAX(version_id) FROM "+versionTable).Scan(&version)
	if version > len(migrations) {
		return fmt.Errorf("a newer siterank wrote it (format %d, and this one reads up to %d): upgrade siterank",
			version, len(migrations))
	}
	if version == len(migrations) {
		if !s.IsPostgres() {
			_ = s.useWAL(ctx) // A file that cannot be written, or is in use, can still be read as it is.
		}
		return nil
	}
	s.upgradedFrom = version
	// Two processes may create the database at once. The loser looks again.
	const attempts = 6
	for attempt, start := 1, time.Now(); ; attempt++ {
		if err = s.apply(ctx, migrations); err == nil || attempt == attempts || time.Since(start) > 5*time.Second {
			return err
		}
		time.Sleep(time.Duration(attempt) * 20 * time.Millisecond)
	}
}

func (s *Store) apply(ctx context.Context, migrations []*goose.Migration) error {
	if !s.IsPostgres() {
		if err := s.useWAL(ctx); err != nil {
			return err
		}
	}
	provider, err := goose.NewProvider(goose.Dialect(s.dialect.name), s.db, nil,
		goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true), goose.WithGoMigrations(migrations...))
	if err != nil {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}

func (s *Store) migrations() ([]*goose.Migration, error) {
	files, err := migrationFiles.ReadDir("migrations")
	if err != nil {
		return nil, err
	}
	var migrations []*goose.Migration
	for _, file := range files {
		version, err := goose.NumericComponent(file.Name())
		if err != nil {
			return nil, err
		}
		script, err := migrationFiles.ReadFile("migrations/" + file.Name())
		if err != nil {
			return nil, err
		}
		up := func(ctx context.Context, tx *sql.Tx) error {
			_, err := tx.ExecContext(ctx, s.dialect.types.Replace(string(script)))
			return err
		}
		migrations = append(migrations, goose.NewGoMigration(version, &goose.GoFunc{RunTx: up}, nil))
	}
	return migrations, nil
}
