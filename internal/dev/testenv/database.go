package testenv

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver
)

// OnEachDatabase runs a test, in parallel with others, on an empty database of each kind.
func OnEachDatabase(t *testing.T, test func(t *testing.T, location string)) {
	t.Helper()
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		test(t, filepath.Join(t.TempDir(), "new folder", "runs #1.db"))
	})
	t.Run("postgres", func(t *testing.T) {
		t.Parallel()
		test(t, Postgres(t))
	})
}

// Postgres creates a database on the server that SITERANK_TEST_POSTGRES names,
// and skips the test when there is none.
func Postgres(t *testing.T) string {
	t.Helper()
	server := os.Getenv("SITERANK_TEST_POSTGRES")
	if server == "" {
		t.Skip("SITERANK_TEST_POSTGRES is not set")
	}
	address, err := url.Parse(server)
	Check(t, err)
	name := "test_" + strings.ToLower(rand.Text())
	execute := func(statement string) {
		db, err := sql.Open("pgx", server)
		Check(t, err)
		_, err = db.ExecContext(context.Background(), statement)
		Check(t, errors.Join(err, db.Close()))
	}
	execute("CREATE DATABASE " + name)
	t.Cleanup(func() { execute("DROP DATABASE " + name + " WITH (FORCE)") })
	address.Path = name
	return address.String()
}

// Eventually waits until a condition holds. The limit only keeps a broken test from hanging.
func Eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(4 * time.Minute); !holds(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
