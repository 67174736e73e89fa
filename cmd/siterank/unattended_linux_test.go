package main

import (
	"bufio"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/sqltx"
)

func freeAddress(t *testing.T) string {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testenv.Check(t, err)
	testenv.Check(t, listener.Close())
	return listener.Addr().String()
}

// awaitAnswer asks until the status line or the body has a text. It reads a stream for as long as that takes.
func awaitAnswer(t *testing.T, address, want string) {
	t.Helper()
	client := http.Client{Timeout: 10 * time.Second, Transport: &http.Transport{DisableKeepAlives: true}}
	testenv.Eventually(t, address+" says "+want, func() bool {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+address, nil)
		testenv.Check(t, err)
		response, err := client.Do(request)
		if err != nil {
			return false
		}
		defer func() { _ = response.Body.Close() }()
		lines := bufio.NewScanner(io.MultiReader(strings.NewReader(response.Status+"\n"), response.Body))
		for lines.Scan() {
			if strings.Contains(lines.Text(), want) {
				return true
			}
		}
		return false
	})
}

func webhook(t *testing.T) (address string, bodies chan string) {
	bodies = make(chan string, 100)
	return Serve(t, Routes{"/": func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		bodies <- string(body)
		fmt.Fprint(w, "thanks")
	}}).URL, bodies
}

func TestASampleAlertShowsTheWebhooksAnswer(t *testing.T) {
	u := newUser(t)
	hook, bodies := webhook(t)
	config := u.file("a.yaml", "sites:\n- {name: a, url: 'https://a.example/', alerts: {format: discord, webhook: '"+hook+"'}}\n"+
		"- {name: gone, url: 'https://a.example/', alerts: {webhook: '"+hook+"/gone'}}\n- {name: mute, url: 'https://a.example/'}")
	u.run("serve", "--config", config, "--test-alert", "a").says("discord", "200 OK: thanks")
	wantText(t, <-bodies, `"content"`, "https://a.example/")
	u.fails(exitFailed, []string{"serve", "--config", config, "--test-alert", "gone"}, "404")
	u.fails(exitUsage, []string{"serve", "--config", config, "--test-alert", "mute"}, "no webhook")
	u.fails(exitUsage, []string{"serve", "--check", "--config", u.file("b.yaml", "alerts: {format: irc}")}, "slack")
}

func TestAFullDiskShowsInHealthAndRaisesAnAlert(t *testing.T) {
	t.Parallel()
	u, address := newUser(t), freeAddress(t)
	hook, bodies := webhook(t)
	config := u.file("a.yaml", "sites:\n- {name: a, url: '"+Serve(t, fivePages()).URL+"', schedule: '@every 1s', alerts: {failed: true, webhook: '"+hook+"'}}")
	server := u.start("serve", "--config", config, "--listen", address, "--lease", "2s")
	awaitAnswer(t, address+"/metrics", "siterank_site_last_success_timestamp_seconds{")
	limitFiles := func(bytes uint64) {
		testenv.Check(t, unix.Prlimit(server.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: bytes, Max: unix.RLIM_INFINITY}, nil))
	}
	log, err := os.Stat(u.db + "-wal")
	testenv.Check(t, err)
	limitFiles(uint64(log.Size()))
	awaitAnswer(t, address+"/healthz", "disk may be full")
	awaitAnswer(t, address+"/metrics", "siterank_database_up 0")
	testenv.Eventually(t, "an alert comes", func() bool { return len(bodies) > 0 })
	wantText(t, <-bodies, `"rule":"failed"`, "disk may be full")

	last := u.runs()[0].Run
	limitFiles(unix.RLIM_INFINITY)
	awaitAnswer(t, address+"/healthz", "200 OK")
	testenv.Eventually(t, "the schedule goes on", func() bool { return u.runs()[0].Run > last })
}

func TestAWorkerCanBeWatchedAndItsRanksShowOnTheServer(t *testing.T) {
	t.Parallel()
	u := newUser(t).on(testenv.Postgres(t))
	site, release := stalling(t, 90)
	defer release()
	config := u.file("a.yaml", "retries: 0\nsites:\n- {name: a, url: '"+site.URL+"'}\n- {name: b, url: '"+Serve(t, Routes{}).URL+"'}")
	server, worker := freeAddress(t), freeAddress(t)
	u.start("serve", "--config", config, "--listen", server, "--workers", "0", "--now")
	u.start("worker", "--listen", worker)
	awaitAnswer(t, worker+"/healthz", "200 OK")
	awaitAnswer(t, worker+"/api/runs", "404")
	awaitAnswer(t, worker+"/metrics", `siterank_crawls_total{status="failed"} 1`)
	awaitAnswer(t, server+"/metrics", `siterank_site_failures_total{site="b"} 1`)
	awaitAnswer(t, server+"/api/runs?site=%00", "400")
	testenv.Eventually(t, "the crawl has begun", func() bool { return len(u.runs("--site", "a")) > 0 })
	awaitAnswer(t, fmt.Sprintf("%s/api/runs/%d/events", server, u.runs("--site", "a")[0].Run), `"top":[{"url":"`+site.URL)
	u.fails(exitUsage, []string{"worker", "--listen", ":0"}, "SITERANK_TOKEN")
}

func TestAWorkerThatFreezesInsideASaveIsTakenOver(t *testing.T) {
	t.Parallel()
	u := newUser(t).on(testenv.Postgres(t))
	site, release, _, worker := fleet(u)

	// While the run's row is locked here, the worker's next save waits for it. Frozen then, the worker gets the lock and keeps it.
	db, err := sql.Open("pgx", u.db)
	testenv.Check(t, err)
	defer func() { testenv.Check(t, db.Close()) }()
	testenv.Check(t, sqltx.Run(t.Context(), db, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(t.Context(), "SELECT 1 FROM runs FOR UPDATE")
		testenv.Eventually(t, "the save waits", func() (waits bool) {
			const query = "SELECT COUNT(*) > 0 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
			return db.QueryRowContext(t.Context(), query).Scan(&waits) == nil && waits
		})
		return errors.Join(err, worker.Process.Signal(syscall.SIGSTOP))
	}))
	release()
	u.start("worker", "--lease", "2s")
	u.wantOneWholeRun(site)
}

// behindPgBouncer returns an address that leads to the database through a pooler with few sessions.
func behindPgBouncer(t *testing.T, database, mode string) string {
	t.Helper()
	const program = "/usr/sbin/pgbouncer"
	if !exists(program) {
		t.Skip("PgBouncer is not installed")
	}
	address, err := url.Parse(database)
	testenv.Check(t, err)
	pooled := *address
	pooled.Host = freeAddress(t)
	settings := fmt.Sprintf("[databases]\n* = host=%s port=%s user=postgres\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = %s\n"+
		"unix_socket_dir =\nauth_type = any\npool_mode = %s\ndefault_pool_size = 4\nserver_round_robin = 1\nlog_connections = 0\n",
		address.Hostname(), address.Port(), pooled.Port(), mode)
	if os.Geteuid() == 0 {
		settings += "user = nobody\n"
	}
	pooler := exec.CommandContext(t.Context(), program, newUser(t).file("pgbouncer.ini", settings))
	pooler.Stderr = t.Output()
	testenv.Check(t, pooler.Start())
	t.Cleanup(func() { _ = pooler.Wait() }) // The context has ended it.
	testenv.Eventually(t, "PgBouncer listens", func() bool {
		connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", pooled.Host)
		return err == nil && connection.Close() == nil
	})
	return pooled.String()
}

func TestAFleetWorksBehindPgBouncer(t *testing.T) {
	t.Parallel()
	u := newUser(t).on(behindPgBouncer(t, testenv.Postgres(t), "transaction"))
	site, release, server, worker := fleet(u)
	release()
	u.wantOneWholeRun(site)
	for _, p := range []*process{server, worker} {
		if log := p.stop(syscall.SIGTERM).exits(0).stderr; strings.Contains(log, "SQLSTATE") {
			t.Error(log)
		}
	}
	u.run("copy", "--to", filepath.Join(u.folder, "backup.db"))
	u.run("delete", "1")
	u.on(behindPgBouncer(t, testenv.Postgres(t), "statement")).fails(exitFailed, []string{"runs"}, "pool_mode")
}
