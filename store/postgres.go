package store

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
)

var postgresDialect = dialect{
	name:        "postgres",
	types:       strings.NewReplacer("{{serial}}", "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY", "{{bytes}}", "BYTEA"),
	numbered:    true,
	rowsPerStep: 500,
}

// keywordAddress is how libpq's other form starts, as in "host=db.example user=siterank".
var keywordAddress = regexp.MustCompile(`^\s*(host|hostaddr|port|dbname|user|password|passfile|service|ssl[a-z]*|connect_timeout|application_name|` +
	`options|target_session_attrs|channel_binding)\s*=`)

// otherAddress is an address for another driver, or one with a slip in it. As a file's name it could give away a password.
var otherAddress = regexp.MustCompile(`(?i)://|^(postgres(ql)?|jdbc|mysql):|(^|[\s;])(host|server|password|pwd|dbname|database)\s*=|^[^/\\]+:[^/\\]+@`)

// IsPostgres reports whether a location is a PostgreSQL address, as a URL or as keywords and values, and not a path.
func IsPostgres(location string) bool {
	return strings.HasPrefix(location, "postgres://") || strings.HasPrefix(location, "postgresql://") || keywordAddress.MatchString(location)
}

func openPostgres(address string) (*Store, error) {
	config, err := pgx.ParseConfig(address)
	if err != nil || strings.ContainsAny(config.Host, ";=") { // The error's text might repeat the password.
		return nil, errors.New(`the PostgreSQL address is not valid: write it as postgres://user@host:5432/database, or as "host=… user=… dbname=…"`)
	}
	// A pooler such as PgBouncer hands each transaction another session, where a statement that was prepared by name is missing.
	if !strings.Contains(address, "default_query_exec_mode") {
		config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	config.RuntimeParams["application_name"] = cmp.Or(config.RuntimeParams["application_name"], "siterank")
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 10 * time.Second
	}
	open := new(sessions)
	db := stdlib.OpenDB(*config, stdlib.OptionAfterConnect(open.add))
	db.SetMaxOpenConns(16)
	db.SetMaxIdleConns(4)
	name := fmt.Sprintf("postgres://%s:%d/%s", config.Host, config.Port, config.Database)
	return &Store{db: db, dialect: postgresDialect, name: name, sessions: open, wasFull: new(atomic.Bool)}, nil
}

// postgresIsFullOrLocked goes by the SQLSTATE: class 53 is a lack of resources.
func postgresIsFullOrLocked(err error) bool {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && (strings.HasPrefix(failure.Code, "53") || failure.Code == "55P03")
}

func postgresAdvice(err error) string {
	const duplicateStatement, missingStatement = "42P05", "26000"
	failure, ok := errors.AsType[*pgconn.PgError](err)
	switch {
	case !ok:
	case failure.Code == duplicateStatement || failure.Code == missingStatement:
		return "; behind PgBouncer, take default_query_exec_mode out of the address"
	case strings.Contains(failure.Message, "statement pooling"):
		return "; set PgBouncer's pool_mode to transaction or session"
	}
	return ""
}
