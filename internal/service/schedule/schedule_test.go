package schedule

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/zap/zaptest/observer"

	"go.uber.org/zap"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/store"
)

func TestMain(m *testing.M) { testenv.Main(m) }

type rig struct {
	*Service
	t    *testing.T
	stop func()
	logs *observer.ObservedLogs
}

func start(t *testing.T, location string, workers int, sites ...config.Site) *rig {
	t.Helper()
	db, err := store.Open(t.Context(), location)
	testenv.Check(t, err)
	core, logs := observer.New(zap.WarnLevel)
	s, err := New(t.Context(), db, Options{Sites: sites, Workers: workers, Lease: DefaultLease, Log: zap.New(core)})
	testenv.Check(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error)
	go func() { done <- s.Serve(ctx) }()
	r := &rig{s, t, sync.OnceFunc(func() {
		cancel()
		testenv.Check(t, errors.Join(<-done, db.Close()))
	}), logs}
	t.Cleanup(r.stop)
	return r
}

// statuses lists the runs' statuses, oldest first.
func (r *rig) statuses() (list string) {
	runs, err := r.store.Runs(r.t.Context(), store.Filter{})
	testenv.Check(r.t, err)
	for _, run := range runs {
		list = strings.TrimSpace(string(run.Status) + " " + list)
	}
	return list
}

func (r *rig) awaitIdle() {
	r.t.Helper()
	testenv.Eventually(r.t, "no site is busy", func() bool {
		states, err := r.States(r.t.Context())
		return err == nil && !slices.ContainsFunc(slices.Collect(maps.Values(states)), func(s State) bool { return s.Busy })
	})
}

func (r *rig) crawl() {
	r.t.Helper()
	testenv.Check(r.t, r.Start(r.t.Context(), r.Sites[0].Name))
	r.awaitIdle()
}

func TestASiteRunsOnItsScheduleAndNeverOverlapsItself(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		var active, overlaps atomic.Int32
		site := config.Site{Name: "a", Schedule: "@every 1s", URL: Serve(t, Routes{"/": func(w http.ResponseWriter, r *http.Request) {
			overlaps.Add(active.Add(1) - 1)
			time.Sleep(1500 * time.Millisecond)
			active.Add(-1)
			Links()(w, r)
		}}).URL}
		start(t, location, 2, site)
		r := start(t, location, 2, site)
		testenv.Eventually(t, "it has run twice", func() bool { return strings.HasPrefix(r.statuses(), "done done") })
		if overlaps.Load() > 0 {
			t.Error("two crawls overlapped")
		}
	})
}

func TestMissedTimesRunOnceAndAShutdownIsResumed(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		server := Serve(t, Routes{"/": Links("/a", "/b"), "/a": Links(), "/b": func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }})
		site := config.Site{Name: "a", URL: server.URL, Schedule: "@every 1h"}
		r := start(t, location, 0, site)
		_, err := r.store.SQL().ExecContext(t.Context(), "UPDATE schedule SET due = $1", time.Now().Add(-72*time.Hour).UnixMilli())
		testenv.Check(t, err)
		r.stop()

		r = start(t, location, 1, site)
		testenv.Eventually(t, "two pages are saved", func() bool { run, _ := r.store.Run(t.Context(), 1); return run.Pages == 2 })
		r.stop()
		server.Set("/b", Links())
		r = start(t, location, 1, site)
		if r.awaitIdle(); r.statuses() != "done" || server.Count("/a") != 1 {
			t.Errorf("runs %q, requests %v", r.statuses(), server.Requested())
		}
	})
}

func TestACorrectedSiteIsNotCrawledAsItWas(t *testing.T) {
	t.Parallel()
	location, wrong := t.TempDir()+"/runs.db", Serve(t, Routes{})
	r := start(t, location, 0, config.Site{Name: "a", URL: wrong.URL}, config.Site{Name: "removed", URL: wrong.URL})
	testenv.Check(t, errors.Join(r.Start(t.Context(), "a"), r.Start(t.Context(), "removed")))
	r.stop()
	r = start(t, location, 1, config.Site{Name: "a", URL: Serve(t, Routes{"/": Links()}).URL})
	if r.awaitIdle(); r.statuses() != "done" || len(wrong.Requested()) > 0 {
		t.Errorf("runs %q, requests %v", r.statuses(), wrong.Requested())
	}
}

// hook refuses its first post, and keeps the others.
func hook(t *testing.T) (url string, received <-chan alert.Message) {
	messages := make(chan alert.Message, 10)
	var posts atomic.Int32
	return Serve(t, Routes{"/": func(w http.ResponseWriter, r *http.Request) {
		var m alert.Message
		if json.NewDecoder(r.Body).Decode(&m) != nil || posts.Add(1) == 1 {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		messages <- m
	}}).URL, messages
}

func next(t *testing.T, messages <-chan alert.Message) (rules string) {
	t.Helper()
	testenv.Eventually(t, "an alert comes", func() bool { return len(messages) > 0 })
	for _, a := range (<-messages).Alerts {
		rules += a.Rule + " "
	}
	return rules
}

func TestAFailedCrawlIsRetriedRecordedAndToldAndPruningKeepsTheGoodRun(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		webhook, messages := hook(t)
		server := Serve(t, Routes{"/": Links()})
		r := start(t, location, 1, config.Site{Name: "a", URL: server.URL, Retries: 1, Keep: 2, Alerts: config.Alerts{Webhook: webhook, Failed: true}})
		r.crawl()
		r.crawl()
		server.Set("/", Status(http.StatusForbidden))
		if r.crawl(); r.statuses() != "done failed failed" || next(t, messages) != "failed " {
			t.Errorf("runs %q", r.statuses())
		}
		queued, err := r.queue.JobList(t.Context(), river.NewJobListParams().Kinds("alert"))
		testenv.Check(t, err)
		if len(queued.Jobs) != 1 {
			t.Errorf("two failures in a row raised %d alerts", len(queued.Jobs))
		}
	})
}

func TestAlertsTellOnlyOfChanges(t *testing.T) {
	t.Parallel()
	webhook, messages := hook(t)
	server := Serve(t, Routes{"/": Links("/a", "/b"), "/a": Links("/b", "https://shop.example/"), "/b": Links(), "/ads.txt": File("text/plain", "google.com, pub-1, DIRECT")})
	r := start(t, t.TempDir()+"/runs.db", 1, config.Site{
		Name: "a", URL: server.URL, Values: settings.Values{"advertiser": {"shop.example"}},
		Alerts: config.Alerts{Webhook: webhook, Finding: "high", CampaignGone: true, RankDrops: []config.RankDrop{{Page: "/b", Share: 0.2}, {Page: "/a", Share: 0.01}}},
	})
	r.crawl()
	server.Set("/a", HTML("<ins class=adsbygoogle data-ad-client=ca-pub-2></ins>"))
	r.crawl()
	r.crawl()
	if rules := next(t, messages); rules != "rank-drop finding campaign-gone " || len(messages) > 0 {
		t.Errorf("rules %q, and %d more messages", rules, len(messages))
	}
}

func TestTwoHundredSitesOverThreeWorkersEachFinishOnce(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		var sites []config.Site
		var servers []*Server
		for i := range 200 {
			servers = append(servers, Serve(t, Routes{"/": Links("/a"), "/a": Links("/")}))
			sites = append(sites, config.Site{Name: fmt.Sprint(i), URL: servers[i].URL})
		}
		r := start(t, location, 0, sites...)
		for _, site := range sites {
			testenv.Check(t, r.Start(t.Context(), site.Name))
		}
		for range 3 {
			start(t, location, 2)
		}
		if r.awaitIdle(); r.statuses() != strings.TrimSpace(strings.Repeat("done ", 200)) {
			t.Errorf("runs %s", r.statuses())
		}
		for i, server := range servers {
			if server.Count("/a") != 1 {
				t.Errorf("site %d was crawled %d times", i, server.Count("/a"))
			}
		}
	})
}

// It must not run beside other tests, as it weighs the whole process.
func TestMemoryStaysFlatOverTwoHundredRuns(t *testing.T) {
	var sites []config.Site
	for i := range 20 {
		server := Serve(t, Routes{"/": Links("/a", "/b"), "*": HTML(strings.Repeat("<a href=/>some text</a>", 500))})
		sites = append(sites, config.Site{Name: fmt.Sprint(i), URL: server.URL, Keep: 2})
	}
	r := start(t, t.TempDir()+"/runs.db", 4, sites...)
	weighAfter := func(rounds int) (heap uint64, goroutines int) {
		for range rounds {
			for _, site := range sites {
				testenv.Check(t, r.Start(t.Context(), site.Name))
			}
			r.awaitIdle()
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc, runtime.NumGoroutine()
	}
	heap, goroutines := weighAfter(1)
	laterHeap, laterGoroutines := weighAfter(10)
	t.Logf("heap %d → %d bytes, goroutines %d → %d", heap, laterHeap, goroutines, laterGoroutines)
	if laterHeap > heap+1<<20 {
		t.Error("it grew")
	}
	// The goroutines of closed connections take a moment to end.
	testenv.Eventually(t, "no goroutine is left behind", func() bool { return runtime.NumGoroutine() <= goroutines+20 })
}

func TestASilentJobIsCancelledAndQueuedAgainButAWaitingOneIsLeft(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		r := start(t, location, 0, config.Site{Name: "a", URL: "https://site.example/"})
		testenv.Check(t, r.Start(t.Context(), "a"))
		holderAfter := func(statement string) (job int64) {
			_, err := r.store.SQL().ExecContext(t.Context(), statement)
			testenv.Check(t, errors.Join(err, r.rescue(t.Context())))
			testenv.Check(t, r.store.SQL().QueryRowContext(t.Context(), "SELECT job FROM schedule").Scan(&job))
			return job
		}
		if job := holderAfter("UPDATE schedule SET beat = 0"); job != 1 {
			t.Errorf("a waiting job was replaced by job %d", job)
		}
		// This is what a worker that died long ago leaves behind.
		if job := holderAfter("UPDATE river_job SET state = 'running', attempted_at = '2001-01-01 00:00:00'"); job == 1 {
			t.Error("a dead job still holds the site")
		}
		dead, err := r.queue.JobGet(t.Context(), 1)
		testenv.Check(t, err)
		if !strings.Contains(string(dead.Metadata), "cancel_attempted_at") {
			t.Errorf("River was not told to end the job: %s", dead.Metadata)
		}
	})
}

func TestRetriesWaitLongerEachTimeUpToAnHour(t *testing.T) {
	for attempt, want := range map[int]time.Duration{1: 5 * time.Second, 3: 80 * time.Second, 50: time.Hour} {
		before := time.Now()
		next := new(crawlWorker).NextRetry(&crawlJob{JobRow: &rivertype.JobRow{Attempt: attempt}})
		if next.Before(before.Add(want)) || next.After(time.Now().Add(want)) {
			t.Errorf("after attempt %d it waits %v, want %v", attempt, next.Sub(before), want)
		}
	}
}
