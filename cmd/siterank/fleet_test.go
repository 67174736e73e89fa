package main

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"reflect"
	"syscall"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

func (u *user) config(url string) string {
	return u.file("sites.yaml", "sites:\n  - name: shop\n    url: "+url+"\n    schedule: '@yearly'\n    damping: 0.9\n")
}

// fleet starts a server that only schedules, and a worker that gets stuck in mid-crawl.
func fleet(u *user) (site *Server, release func(), server, worker *process) {
	u.t.Helper()
	site, release = stalling(u.t, 90)
	server = u.start("serve", "--config", u.config(site.URL), "--listen", "127.0.0.1:0", "--workers", "0", "--lease", "2s", "--now")
	worker = u.start("worker", "--lease", "2s")
	testenv.Eventually(u.t, "progress is saved", func() bool { runs := u.runs(); return len(runs) > 0 && runs[0].Pages > 40 })
	return site, release, server, worker
}

func (u *user) wantOneWholeRun(site *Server) {
	u.t.Helper()
	testenv.Eventually(u.t, "the run is done", func() bool { return u.runs()[0].Status == "done" })
	saved := decode[ranked](u.run("rank", "latest", "--format", "json"))
	unbroken := decode[ranked](u.run("crawl", site.URL, "--damping", "0.9", "--no-save", "--format", "json"))
	if runs := u.runs(); len(runs) != 1 || runs[0].Site != "shop" || len(saved.Pages) != len(unbroken.Pages) {
		u.t.Fatalf("runs %+v, want one of %d pages", runs, len(unbroken.Pages))
	}
	for i, p := range saved.Pages {
		wantNear(u.t, p.URL, p.Rank, unbroken.Pages[i].Rank, 1e-10)
	}
}

func TestAKilledWorkersCrawlIsResumedByAnother(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.db = testenv.Postgres(t)
	site, release, server, worker := fleet(u)
	worker.stop(os.Kill)
	release()
	worker = u.start("worker", "--lease", "2s")
	u.wantOneWholeRun(site)
	worker.stop(syscall.SIGTERM).exits(0)
	server.stop(syscall.SIGTERM).exits(0)
}

func TestAPostgreSQLRestartLosesNothing(t *testing.T) {
	t.Parallel()
	testenv.Postgres(t) // only to skip where there is none: this test crashes a server of its own
	folder, err := os.MkdirTemp("", "postgres")
	testenv.Check(t, err)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testenv.Check(t, err)
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	testenv.Check(t, listener.Close())
	postgres := func(action string) {
		if out, err := exec.Command("../../.ci/postgres", action, folder, port).CombinedOutput(); err != nil { //nolint:noctx // it also runs in the clean-up
			t.Fatalf("%s: %v: %s", action, err, out)
		}
	}
	postgres("start")
	t.Cleanup(func() {
		postgres("stop")
		testenv.Check(t, os.RemoveAll(folder))
	})
	u := newUser(t)
	u.db = fmt.Sprintf("postgres://postgres@127.0.0.1:%s/postgres", port)
	site, release, _, _ := fleet(u)
	postgres("restart")
	release()
	site.CloseClientConnections()
	u.wantOneWholeRun(site)
}

func TestAConfigIsCheckedAndOneSiteCanBeRunAndDiffed(t *testing.T) {
	u, site := newUser(t), Serve(t, fivePages())
	config := u.config(site.URL)
	u.run("serve", "--config", config, "--check").says("shop", "-01-01 00:00")
	u.fails(exitUsage, []string{"serve", "--config", u.file("bad.yaml", "sites:\n  - nam: a")}, "bad.yaml: line 2")
	u.fails(exitUsage, []string{"crawl", "--config", config, "--site", "blog"}, "shop")
	u.fails(exitUsage, []string{"worker"}, "postgres://")

	u.run("crawl", "--config", config, "--site", "shop").says("damping 0.9")
	site.Set("/", HTML("<a href=/B></a><a href=/new></a><ins class=adsbygoogle data-ad-client=ca-pub-1></ins>"))
	u.run("crawl", "--config", config, "--site", "shop")
	type changes struct {
		Added, Removed, Warnings []string
		Changed                  []struct {
			URL        string
			RankBefore float64 `json:"rank_before"`
		}
	}
	d := decode[changes](u.run("diff", "1", "2", "--format", "json"))
	if !reflect.DeepEqual([][]string{d.Added, d.Removed, d.Warnings}, [][]string{{site.URL + "/new"}, {site.URL + "/C"}, {}}) ||
		len(d.Changed) != 4 || d.Changed[0].RankBefore == 0 || len(u.runs("--site", "shop")) != 2 {
		t.Errorf("diff %+v", d)
	}
	u.run("diff", "1", "2").says("1 newly broken", "adsense; slots: 1", "google.com, pub-1", "ads-txt-missing")

	u.run("crawl", "--config", config, "--site", "shop", "--max-pages", "2")
	o := u.run("diff", "2", "3")
	o.says("0 removed, 3 not reached")
	wantText(t, o.stderr, "run 3 is incomplete", "max-pages was")
}
