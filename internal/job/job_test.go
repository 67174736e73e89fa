package job

import (
	"context"
	"errors"
	"net/http"
	"testing"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/store"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// watchedSite returns the job of a site whose findings and failures raise alerts.
func watchedSite(t *testing.T, url string) Job {
	t.Helper()
	rules := config.Alerts{Webhook: "https://hooks.example/", Finding: audit.Low, Failed: true}
	j, err := ForSite(config.Site{Name: "news", URL: url, Alerts: rules})
	testenv.Check(t, err)
	j.Store, err = store.Open(t.Context(), t.TempDir()+"/runs.db")
	testenv.Check(t, err)
	t.Cleanup(func() { testenv.Check(t, j.Store.Close()) })
	return j
}

func TestARunIsHeldAgainstTheLastFinishedOne(t *testing.T) {
	withAd := HTML("<ins class=adsbygoogle></ins>")
	site := Serve(t, Routes{})
	j := watchedSite(t, site.URL)
	for i, step := range []struct {
		home http.HandlerFunc
		rule string
	}{{withAd, "finding"}, {Status(http.StatusNotFound), "failed"}, {withAd, ""}} {
		site.Set("/", step.home)
		out, err := Do(t.Context(), j)
		rule, run := "", int64(i+1)
		if out.Alert != nil {
			rule, run = out.Alert.Alerts[0].Rule, out.Alert.Run
		}
		if rule != step.rule || run != int64(i+1) || (err != nil) != (rule == "failed") {
			t.Errorf("run %d: alert %+v, error %v", i+1, out.Alert, err)
		}
	}
}

func TestABusyOrStoppedJobRaisesNoAlert(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	site := Serve(t, Routes{"/": Links("/a")})
	j := watchedSite(t, site.URL)
	site.Set("/a", func(_ http.ResponseWriter, r *http.Request) {
		if out, err := Do(t.Context(), j); !errors.Is(err, ErrBusy) || out.Alert != nil {
			t.Errorf("a second job: alert %+v, error %v", out.Alert, err)
		}
		stop()
		<-r.Context().Done()
	})
	out, err := Do(ctx, j)
	if !errors.Is(err, context.Canceled) || out.Run == nil || out.Audit != nil || out.Alert != nil {
		t.Errorf("outcome %+v, error %v", out, err)
	}
}
