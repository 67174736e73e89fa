package job

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/store"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// watchedSite returns the job of a site whose findings and failures raise alerts.
func watchedSite(t *testing.T, url string) Job {
	t.Helper()
	rules := config.Alerts{Webhook: Serve(t, Routes{"/": Status(http.StatusOK)}).URL, Finding: audit.Low, Failed: true}
	j, err := ForSite(config.Site{Name: "news", URL: url, Alerts: rules})
	testenv.Check(t, err)
	j.Store, err = store.Open(t.Context(), t.TempDir()+"/runs.db")
	testenv.Check(t, err)
	t.Cleanup(func() { testenv.Check(t, j.Store.Close()) })
	return j
}

func TestARunIsHeldAgainstTheLastReviewedOne(t *testing.T) {
	withAd := HTML("<ins class=adsbygoogle></ins>")
	site := Serve(t, Routes{})
	j := watchedSite(t, site.URL)
	for i, step := range []struct {
		home http.HandlerFunc
		rule string
	}{{withAd, "finding"}, {Status(http.StatusNotFound), "failed"}, {withAd, ""}} {
		site.Set("/", step.home)
		out, err := DoAndTell(t.Context(), j)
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

func TestNeitherABlockedRunNorTheOneAfterItRaisesAnAlert(t *testing.T) {
	withAd := HTML("<meta name=robots content=noindex><ins class=adsbygoogle data-ad-client=ca-pub-1></ins>")
	declaration := File("text/plain", "google.com, pub-1, DIRECT")
	site := Serve(t, Routes{"/": Links("/a", "/b"), "/a": withAd, "/b": withAd, "/ads.txt": declaration})
	j := watchedSite(t, site.URL)
	j.Alerts.RankDrops = []config.RankDrop{{Page: "/b", Share: 0.01}}
	do := func(b, adsTxt http.HandlerFunc) Outcome {
		site.Set("/b", b)
		site.Set("/ads.txt", adsTxt)
		out, err := DoAndTell(t.Context(), j)
		testenv.Check(t, err)
		return out
	}
	challenge := WithHeader("Cf-Mitigated", "challenge", Status(http.StatusForbidden))
	first, blocked, after := do(withAd, declaration), do(challenge, challenge), do(withAd, declaration)
	if first.Alert == nil || blocked.Alert != nil || after.Alert != nil {
		t.Errorf("alerts %+v, %+v and %+v", first.Alert, blocked.Alert, after.Alert)
	}
	d, err := history.Diff(t.Context(), j.Store, 1, 2, history.View{})
	testenv.Check(t, err)
	if len(d.Unconfirmed) != 1 || len(d.Removed)+len(d.NewBroken)+len(d.Sellers)+len(d.ResolvedFindings) > 0 {
		t.Errorf("diff %+v", d)
	}
}

func TestARunWhoseAlertWasNotSentIsNoBaseline(t *testing.T) {
	j := watchedSite(t, Serve(t, Routes{"/": HTML("<ins class=adsbygoogle></ins>")}).URL)
	j.Alerts.RankDrops = []config.RankDrop{{Page: "/pricing", Share: 0.2}}
	for range 2 {
		out, err := Do(t.Context(), j)
		if err != nil || out.Alert == nil || !strings.Contains(fmt.Sprint(out.Warnings), `"/pricing"`) || !slices.Contains(out.Audit.Notes, out.Warnings[0]) {
			t.Fatalf("alert %+v, warnings %q, error %v", out.Alert, out.Warnings, err)
		}
	}
}
