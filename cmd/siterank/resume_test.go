package main

import (
	"database/sql"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

// stalling serves a tangle that stops answering after some requests, until it is released.
func stalling(t *testing.T, after int32) (site *Server, release func()) {
	t.Helper()
	var requests atomic.Int32
	gate := make(chan struct{})
	routes := Tangle(5, 300)
	for path, handler := range routes {
		routes[path] = func(w http.ResponseWriter, r *http.Request) {
			if requests.Add(1) > after {
				select {
				case <-gate:
				case <-r.Context().Done():
					return
				}
			}
			handler(w, r)
		}
	}
	return Serve(t, routes), sync.OnceFunc(func() { close(gate) })
}

func TestAResumedCrawlEndsAsAnUnbrokenOne(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			u := newUser(t)
			site, release := stalling(t, 90)
			p := u.start("crawl", site.URL, "--max-pages", "150", "--damping", "0.9")
			testenv.Eventually(t, "progress is saved", func() bool { runs := u.runs(); return len(runs) > 0 && runs[0].Pages > 40 })
			p.stop(signal)
			partial := decode[ranked](u.run("rank", "latest", "--format", "json"))
			release()

			before := len(site.Requested())
			resumed := decode[ranked](u.run("crawl", "--resume", "latest", "--format", "json"))
			resumedRequests := len(site.Requested()) - before
			unbroken := decode[ranked](u.run("crawl", site.URL, "--max-pages", "150", "--damping", "0.9", "--format", "json"))
			if !reflect.DeepEqual(resumed.Pages, unbroken.Pages) || !reflect.DeepEqual(resumed.Redirects, unbroken.Redirects) {
				t.Error("the resumed crawl differs")
			}
			saved := len(site.Requested()) - before - 2*resumedRequests
			if run := u.runs()[1]; partial.Complete || saved < len(partial.Pages)-1 || run.Status != "done" || run.Pages != 150 {
				t.Errorf("%d requests saved for %d pages; run %+v", saved, len(partial.Pages), run)
			}
		})
	}
}

func TestPagesBehindASlowOneAreSavedToo(t *testing.T) {
	u, routes := newUser(t), fivePages()
	routes["/B"] = func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	site := Serve(t, routes)
	p := u.start("crawl", site.URL)
	testenv.Eventually(t, "they are saved", func() bool { runs := u.runs(); return len(runs) > 0 && runs[0].Pages == 3 })
	p.stop(os.Kill)
	site.Set("/B", fivePages()["/B"])
	if u.run("crawl", "--resume", "1").says("0.29902399"); site.Count("/C") != 1 {
		t.Errorf("requested %v", site.Requested())
	}
}

func TestAResumeThatFailsLosesNoPages(t *testing.T) {
	u, site := newUser(t), Serve(t, fivePages())
	u.run("crawl", site.URL, "--max-pages", "3")
	site.Set("/", Status(http.StatusForbidden))
	u.fails(exitFailed, []string{"crawl", "--resume", "1"}, "403")
	u.run("rank", "1").says("3 pages")
	site.Set("/", fivePages()["/"])
	u.run("crawl", "--resume", "1", "--max-pages", "9").says("5 pages")
}

func TestCredentialsAreNeverShownOrSaved(t *testing.T) {
	u, site := newUser(t), Serve(t, fivePages())
	o := u.run("crawl", strings.Replace(site.URL, "//", "//me:hunter2@", 1), "-vv", "--format", "json", "--header", "X-Key: hunter2", "--cookie", "a=hunter2")
	everything := o.stdout + o.stderr + u.try("crawl", site.URL, "--header", "hunter2").exits(exitUsage).stderr
	files, err := filepath.Glob(u.db + "*")
	testenv.Check(t, err)
	for _, file := range files {
		data, err := os.ReadFile(file)
		testenv.Check(t, err)
		everything += string(data)
	}
	if wantText(t, everything, "fetched", "SQLite"); strings.Contains(everything, "hunter2") {
		t.Error("the secret got out")
	}
	u.fails(exitUsage, []string{"crawl", "--resume", "1"}, "never saved")
}

func TestALockedDatabaseStillGivesTheRanks(t *testing.T) {
	t.Parallel()
	u, site := newUser(t), Serve(t, fivePages())
	u.run("crawl", site.URL)
	db, err := sql.Open("sqlite", "file:"+u.db+"?_txlock=immediate")
	testenv.Check(t, err)
	lock, err := db.BeginTx(t.Context(), nil)
	testenv.Check(t, err)
	o := u.try("crawl", site.URL).exits(exitFailed)
	testenv.Check(t, lock.Rollback())
	testenv.Check(t, db.Close())
	o.says("5 pages", "power iteration agrees")
	wantText(t, o.stderr, "not saved", "locked")
	u.run("rank", "latest").says("Run         1")
}
