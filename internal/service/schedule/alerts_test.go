package schedule

import (
	"errors"
	"io"
	"net/http"
	"testing"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run/settings"
)

func (r *rig) state() State {
	states, err := r.States(r.t.Context())
	testenv.Check(r.t, err)
	return states[r.Sites[0].Name]
}

func (r *rig) execute(statement string) {
	r.t.Helper()
	_, err := r.store.SQL().ExecContext(r.t.Context(), statement)
	testenv.Check(r.t, err)
}

func TestAnAuditThatFailsLosesNeitherItsAlertsNorItsBaseline(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		webhook, messages := hook(t)
		sellers := File("application/json", `{"sellers": []}`)
		server := Serve(t, Routes{"/": Links("/a", "/b"), "/a": Links("/b"), "/b": Links(), "/sellers.json": sellers})
		r := start(t, location, 1, config.Site{
			Name: "a", URL: server.URL, Keep: 1, Values: settings.Values{"sellers": {"exchange.example=" + server.URL + "/sellers.json"}},
			Alerts: config.Alerts{Webhook: webhook, RankDrops: []config.RankDrop{{Page: "/b", Share: 0.2}}},
		})
		r.crawl()
		server.Set("/a", Links())
		server.Set("/sellers.json", WithHeader("Retry-After", "0", Status(http.StatusServiceUnavailable)))
		r.crawl()
		if r.statuses() != "done done" || r.state().Failures != 1 {
			t.Fatalf("runs %q, state %+v", r.statuses(), r.state())
		}
		server.Set("/sellers.json", sellers)
		r.crawl()
		if rules := next(t, messages); rules != "rank-drop " {
			t.Errorf("rules %q", rules)
		}
		testenv.Eventually(t, "only the reviewed run is left, and the post is counted", func() bool { return r.statuses() == "done" && r.state().AlertsSent == 1 })
		if failed := r.logs.FilterMessageSnippet("cannot send an alert"); failed.Len() != 1 || r.state().AlertFailures != 1 {
			t.Errorf("the refused post left the logs %v and the state %+v", r.logs.All(), r.state())
		}
	})
}

func TestANULInAFindingIsTold(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		webhook, messages := hook(t)
		site := config.Site{Name: "a", URL: Serve(t, Routes{"/": Links()}).URL, Alerts: config.Alerts{Webhook: webhook, Failed: true}, Retries: 1}
		r := start(t, location, 0, site)
		testenv.Check(t, r.Start(t.Context(), "a"))
		queued, cause := &crawlJob{JobRow: &rivertype.JobRow{ID: 1, Attempt: 2}, Args: crawlArgs{site}}, errors.New("slot a\x00b\xff")
		testenv.Check(t, (&crawlWorker{Service: r.Service}).fail(t.Context(), queued, result{message: alert.OnFailure("a", 1, cause)}, cause))
		if next(t, messages) != "failed " || r.state().Busy || r.logs.FilterMessageSnippet("cannot queue").Len() > 0 {
			t.Errorf("state %+v, logs %v", r.state(), r.logs.All())
		}
	})
}

func TestAnAlertThatTheQueueRefusesIsSentAtOnce(t *testing.T) {
	t.Parallel()
	webhook, messages := hook(t)
	site := config.Site{Name: "a", URL: Serve(t, Routes{"/": HTML("<ins class=adsbygoogle></ins>")}).URL, Alerts: config.Alerts{Webhook: webhook, Finding: "low"}}
	r := start(t, t.TempDir()+"/runs.db", 1, site)
	r.execute("CREATE TRIGGER refuse BEFORE INSERT ON river_job WHEN NEW.kind = 'alert' BEGIN SELECT RAISE(ABORT, 'no'); END")
	r.crawl()
	r.crawl()
	if next(t, messages) != "finding " || len(messages) > 0 || r.logs.FilterMessageSnippet("cannot queue").Len() != 1 {
		t.Errorf("%d more messages, logs %v", len(messages), r.logs.All())
	}
}

func TestOnlyAProcessWithWorkTakesAlertsAndACopyHasThemToo(t *testing.T) {
	t.Parallel()
	webhook, messages := hook(t)
	original, copied := t.TempDir()+"/runs.db", t.TempDir()+"/copy.db"
	viewer := start(t, original, 0)
	_, err := viewer.queue.Insert(t.Context(), alertArgs{Webhook: webhook, Message: alert.OnFailure("a", 1, io.EOF)}, nil)
	testenv.Check(t, err)
	if count, err := CopyAlerts(t.Context(), viewer.store, start(t, copied, 1).store); count != 1 || err != nil || next(t, messages) != "failed " {
		t.Errorf("%d alerts were copied, error %v", count, err)
	}
	// The copy's worker has tried twice by now.
	if queued, err := viewer.queue.JobList(t.Context(), river.NewJobListParams()); err != nil || queued.Jobs[0].Attempt != 0 {
		t.Errorf("the viewer took the job: %+v, error %v", queued, err)
	}
}

func TestTheQueuesErrorsAreLoggedOnce(t *testing.T) {
	core, logs := observer.New(zap.InfoLevel)
	log := queueLogger(zap.New(core))
	for poll := range 500 {
		log.With("queue", "crawls").Error("cannot fetch jobs", "poll", poll)
		log.Error("cannot elect a leader")
		log.Info("polling")
	}
	if logs.Len() != 2 {
		t.Errorf("%d lines", logs.Len())
	}
}

func TestOnlyALongOutageIsToldAndOnlyOnce(t *testing.T) {
	t.Parallel()
	webhook, messages := hook(t)
	rules := config.Alerts{Webhook: webhook, Failed: true}
	r := start(t, t.TempDir()+"/runs.db", 0, config.Site{Name: "a", Alerts: rules}, config.Site{Name: "b", Alerts: rules})
	r.stop()
	dog := &watchdog{Service: r.Service}
	for _, step := range []struct {
		passed   time.Duration
		messages int
	}{{0, 0}, {45 * time.Second, 0}, {longOutage, 1}, {0, 1}} {
		dog.since = dog.since.Add(-step.passed)
		if err := dog.check(t.Context()); err == nil || len(messages) != step.messages {
			t.Fatalf("after %v more: %d messages, error %v", step.passed, len(messages), err)
		}
	}
}
