package main

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/dev/testbrowser"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/job/alert"
)

func TestTheDemoCampaignGivesThingsToActOn(t *testing.T) {
	u := newUser(t)
	exclusions, report := filepath.Join(u.folder, "exclude.txt"), filepath.Join(u.folder, "report.html")
	u.run("demo", "--campaign", "--latency", "0", "--exclusions", exclusions).says("$4,565.00 on 14 sites", "$1,681.00 (36.8%)", "unknown (blocked)")
	list, err := os.ReadFile(exclusions)
	testenv.Check(t, err)
	const want = "starglance.example\nquiz-harbour.example\nlisticle-bay.example\ntide-tables.example/story/4\ncoast-weather.example/storm-special\n"
	if string(list) != want {
		t.Errorf("exclusions:\n%s", list)
	}

	again := decode[sites.Result](u.run("campaign", "1", "--format", "json", "--report", report))
	worst := again.Sites[0]
	if again.Campaign != 1 || len(again.Sites) != 14 || worst.Name != "starglance.example" || len(worst.Findings) == 0 {
		t.Fatalf("got %+v", again)
	}
	u.run("rank", fmt.Sprint(worst.Run)).says("http://starglance.example/story/1")
	u.run("campaign", "latest", "--format", "csv").says("starglance.example,audited,exclude,430000,860,860,")
	u.try("campaign", "1", "--fail-on", "exclude").exits(exitCondition)
	u.fails(exitUsage, []string{"campaign", "2"}, "no such campaign")

	tab := testbrowser.Open(t)
	tab.Go("file://" + report)
	tab.Await("Of $4,565.00, $1,681.00 is at risk", "The worst sites", "Paid pages on a side subdomain")
	tab.Look("campaign")
	tab.Click("tbody tr:nth-child(2) button.link")
	if at := testbrowser.Evaluate[string](tab, "document.activeElement.querySelector('h2').innerText"); !strings.HasPrefix(at, "quiz-harbour.example") {
		t.Errorf("the second site leads to %q", at)
	}
}

func TestACampaignRefusesWhatItCannotDo(t *testing.T) {
	site, u := Serve(t, Routes{"/": Links()}), newUser(t)
	file := u.file("report.csv", "URL,Cost\n"+site.URL+"/,5\n")
	u.fails(exitUsage, []string{"campaign", file, "--fleet"}, "postgres://")
	u.fails(exitUsage, []string{"campaign", file, "--cookie", "a=b"}, "unknown flag")
	u.fails(exitUsage, []string{"campaign", file, "--exclusions", file}, "left as it is")
	u.fails(exitUsage, []string{"campaign", u.file("empty.csv", "")}, "lists no placements")
	got := decode[sites.Result](u.run("campaign", file, "--format", "json", "--no-save"))
	if got.Sites[0].State != sites.Refused || got.Campaign != 0 || len(site.Requested()) > 0 {
		t.Errorf("got %+v after requesting %q", got, site.Requested())
	}
}

// stallingSites returns a report of some sites, of which those from the third on hang at /b until they are released.
func stallingSites(u *user, count int) (file string, all []*Server, release func()) {
	gate, report := make(chan struct{}), "URL,Cost\n"
	for i := range count {
		site := Serve(u.t, Routes{"/": Links("/a"), "/a": Links("/b"), "/b": func(w http.ResponseWriter, r *http.Request) {
			if i >= 2 {
				<-gate
			}
			Links("/")(w, r)
		}})
		all = append(all, site)
		report += fmt.Sprintf("%s/a,%d\n", site.URL, 100-i)
	}
	release = sync.OnceFunc(func() { close(gate) })
	u.t.Cleanup(release)
	return u.file("report.csv", report), all, release
}

func (u *user) awaitStalled(done, stalled int) {
	u.t.Helper()
	testenv.Eventually(u.t, "some sites are done, and the others have saved two pages", func() bool {
		pages := 0
		for _, run := range u.runs() {
			pages += run.Pages
		}
		shown := u.try("campaign", "1", "--format", "json")
		return pages == 3*done+2*stalled && decode[sites.Result](shown).ByState[sites.Audited].Sites == done
	})
}

func (u *user) wantEachAuditedOnce(got sites.Result, all []*Server) {
	u.t.Helper()
	if got.Pending != 0 || got.ByAdvice[sites.Keep].Sites != len(all) || len(u.runs()) != len(all) {
		u.t.Errorf("%d runs for %+v", len(u.runs()), got)
	}
	for i, site := range all {
		if site.Count("/a") != 1 || i < 2 && site.Count("/") != 1 {
			u.t.Errorf("site %d was asked for %q", i, site.Requested())
		}
	}
}

func TestAKilledCampaignAuditsOnlyWhatIsLeft(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	file, all, release := stallingSites(u, 6)
	p := u.start("campaign", file, "--allow-private", "--parallel", "2")
	u.awaitStalled(2, 2)
	p.stop(os.Kill)
	release()
	wantText(t, u.run("campaign", "1").stderr, "4 sites still to be audited")
	testenv.Check(t, os.Remove(file))
	u.wantEachAuditedOnce(decode[sites.Result](u.run("campaign", "--resume", "1", "--format", "json")), all)
}

func TestAFleetAuditsEachSiteOnceThoughAWorkerIsKilled(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.db = testenv.Postgres(t)
	file, all, release := stallingSites(u, 7)
	waiting := u.start("campaign", file, "--allow-private", "--fleet", "--format", "json")
	doomed := u.start("worker", "--lease", "3s", "--parallel", "2")
	u.awaitStalled(2, 2)
	doomed.stop(os.Kill)
	release()
	u.start("worker", "--lease", "3s")
	u.start("worker", "--lease", "3s")
	testenv.Check(t, waiting.Wait())
	u.wantEachAuditedOnce(decode[sites.Result](outcome{t: t, stdout: waiting.stdout.String()}), all)
}

func TestAScheduledCampaignTellsOfWorseAdvice(t *testing.T) {
	t.Parallel()
	messages := make(chan alert.Message, 10)
	hook := Serve(t, Routes{"/": func(_ http.ResponseWriter, r *http.Request) {
		var m alert.Message
		_ = json.NewDecoder(r.Body).Decode(&m) // An empty one fails the test.
		messages <- m
	}})
	site, u := Serve(t, Routes{"/": Links("/a"), "/a": Links("/")}), newUser(t)
	u.file("spring.csv", "URL,Cost\n"+site.URL+"/a,5\n")
	config := u.file("sites.yaml", "campaigns:\n  - name: spring\n    placements: spring.csv\n    allow-private: yes\n    max-sites: 5\n"+
		"    schedule: '@yearly'\n    alerts: {webhook: '"+hook.URL+"/'}\n")
	u.run("campaign", "--config", config, "--name", "spring").says("Keep        1 site")
	site.Set("/a", http.NotFound)
	u.start("serve", "--config", config, "--listen", "127.0.0.1:0", "--now")
	m := <-messages
	if m.Site != "spring" || m.Campaign != 2 || m.Count != 1 || m.Alerts[0].URL != site.URL+"/a" || !strings.Contains(m.Alerts[0].Detail, "from keep to review") {
		t.Errorf("got %+v", m)
	}
	u.fails(exitUsage, []string{"serve", "--check", "--config", u.file("bad.yaml", "campaigns:\n  - name: a\n    cookie: ${A}\n")}, "line 3", "unknown")
}
