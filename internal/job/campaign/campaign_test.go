package campaign

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/demosite"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/web/browser"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/store"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// web is a made-up internet on loopback.
type web struct {
	t       *testing.T
	network fetch.Network
	db      *store.Store
}

func newWeb(t *testing.T, hosts demosite.Market) *web {
	t.Helper()
	network, stop, err := hosts.Serve(t.Context(), 0)
	testenv.Check(t, err)
	db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "runs.db"))
	testenv.Check(t, err)
	t.Cleanup(func() { testenv.Check(t, errors.Join(stop(), db.Close())) })
	return &web{t, network, db}
}

func (w *web) audit(report string, values settings.Values) *sites.Result {
	w.t.Helper()
	ctx, options := w.t.Context(), config.DefaultCampaign()
	read, err := placements.Read(strings.NewReader(report), placements.Options{})
	testenv.Check(w.t, errors.Join(err, options.Apply(values), options.Check()))
	id, err := Begin(ctx, w.db, Plan{Name: "spring", Report: read, Options: options})
	testenv.Check(w.t, err)
	c, err := Worker{Store: w.db, Network: w.network}.Open(ctx, id)
	testenv.Check(w.t, err)
	testenv.Check(w.t, c.AuditAll(ctx))
	result, err := Load(ctx, w.db, id)
	testenv.Check(w.t, err)
	return result
}

// wantSites takes each site's state, advice, cost at risk and first rule.
func wantSites(t *testing.T, r *sites.Result, want map[string]string) {
	t.Helper()
	for _, s := range r.Sites {
		got := fmt.Sprint(s.State, " ", s.Advice, " ", s.CostAtRisk)
		if s.Evidence != nil && len(s.Grounds) > 0 {
			got += " " + s.Grounds[0].Rule
		}
		if got != want[s.Name] {
			t.Errorf("%s: got %q (%s), want %q", s.Name, got, s.Reason, want[s.Name])
		}
	}
	if len(r.Sites) != len(want) {
		t.Errorf("%d sites, want %d", len(r.Sites), len(want))
	}
}

func TestEachPlantedProblemIsFoundAndNoHonestSiteAccused(t *testing.T) {
	t.Parallel()
	want := map[string]string{
		"daily-tide.example":         "audited keep 0",
		"galley.example":             "audited keep 0",
		"sailing-notes.example":      "audited keep 0",
		"starglance.example":         "audited exclude 860 spend-on-pages-made-for-ads",
		"quiz-harbour.example":       "audited exclude 390 spend-on-pages-made-for-ads",
		"listicle-bay.example":       "audited exclude 260 site-made-for-ads",
		"deck-gossip.example":        "audited keep 0",
		"tide-tables.example":        "audited review 123 spend-on-flagged-pages",
		"coast-weather.example":      "audited review 48 spend-on-flagged-pages",
		"walled-garden.example":      "blocked unknown 0",
		"members-only.example":       "robots unknown 0",
		"lost-at-sea.example":        "unreachable unknown 0",
		"mobileapp::2-example.knots": "app unknown 0",
		"anonymous.google":           "unnamed unknown 0",
	}
	w := newWeb(t, demosite.NewMarket())
	r := w.audit(demosite.CampaignReport, nil)
	wantSites(t, r, want)
	if r.Total.Cost != 4565 || r.Total.Impressions != 1_498_000 || r.Total.CostAtRisk != 860+390+260+123+48 {
		t.Errorf("total %+v", r.Total)
	}
	var related []string
	for _, relation := range r.Related {
		related = append(related, fmt.Sprint(relation.Sites, " ", relation.Shared()))
	}
	if !slices.Equal(related, []string{
		"[galley.example sailing-notes.example] the owner harbour-media.example",
		"[quiz-harbour.example starglance.example] the DIRECT account google.com, pub-66",
	}) {
		t.Errorf("related %q", related)
	}

	// With so small a budget nothing can be proved unlinked. The side subdomain still has its other marks.
	wantSites(t, w.audit(demosite.CampaignReport, settings.Values{"max-pages": {"8"}}), want)

	if _, err := browser.Find(""); err != nil {
		t.Skip(err)
	}
	want["deck-gossip.example"] = "audited exclude 180 spend-on-pages-made-for-ads"
	wantSites(t, w.audit(demosite.CampaignReport, settings.Values{"layout": {"1"}}), want)
}

func site(routes Routes) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		handler := routes[r.URL.Path]
		if handler == nil {
			handler = http.NotFound
		}
		handler(w, r)
	})
}

func hang(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

var story = HTML(`<a href=/>Home</a><ins class=adsbygoogle></ins><p>` + strings.Repeat("The tide came in. ", 100))

func TestOddSitesAreNeitherAccusedNorKept(t *testing.T) {
	t.Parallel()
	shell := HTML(`<div id=app></div><script src=/app.js></script>`)
	w := newWeb(t, demosite.Market{
		"hangs.example":       http.HandlerFunc(hang),
		"tarpit.example":      site(Routes{"/": Links("/a", "/b"), "/a": hang, "/b": hang}),
		"moved.example":       site(Routes{"/": Redirect("http://elsewhere.example/")}),
		"elsewhere.example":   site(Routes{"/": Links("/a"), "/a": story}),
		"shell.example":       site(Routes{"/": shell, "/a": shell}),
		"forbids.example":     site(Routes{"/robots.txt": File("text/plain", "User-agent: *\nDisallow: /a"), "/": Links("/b"), "/b": story}),
		"refuses.example":     site(Routes{"/": Status(http.StatusForbidden)}),
		"blog.noroot.example": site(Routes{"/": Links("/b"), "/a": story, "/b": story}),
		"archive.example": site(Routes{
			"/": Links("/b"), "/a": story, "/b": story, "/sitemap.xml": File("text/xml", "<urlset><url><loc>/a</loc></url></urlset>"),
		}),
	})
	report := "URL,Cost\n"
	for _, host := range []string{"hangs", "tarpit", "moved", "shell", "forbids", "refuses", "blog.noroot", "archive"} {
		report += "http://" + host + ".example/a,10\n"
	}
	wantSites(t, w.audit(report, settings.Values{"site-timeout": {"6s"}}), map[string]string{
		"hangs.example":   "unreachable unknown 0",
		"tarpit.example":  "unreachable unknown 0",
		"moved.example":   "unreachable unknown 0",
		"shell.example":   "not-audited unknown 0",
		"forbids.example": "robots unknown 0",
		"refuses.example": "blocked unknown 0",
		"noroot.example":  "audited keep 0",
		"archive.example": "audited review 10 spend-on-flagged-pages",
	})
}

func TestAReportLeadsToNoInternalAddress(t *testing.T) {
	t.Parallel()
	home := site(Routes{"/": Links("/a"), "/a": story})
	w := newWeb(t, demosite.Market{
		"leads-in.example": site(Routes{"/": Redirect("http://intranet.example/")}),
		"honest.example":   site(Routes{"/": Links("/a"), "/a": story, "/ads.txt": Redirect("http://10.0.0.7/ads.txt")}),
		"rebinds.example":  home, "mixed.example": home,
	})
	var rebound atomic.Bool
	public := w.network
	w.network.Resolve = func(ctx context.Context, host string) ([]netip.Addr, error) {
		internal := map[string]string{
			"intranet.example": "192.168.1.1", "link.example": "169.254.7.7", "admin.honest.example": "10.0.0.1",
			"mapped.example": "::ffff:127.0.0.1", "localhost": "127.0.0.1",
		}
		if address := internal[strings.TrimPrefix(host, "www.")]; address != "" {
			return []netip.Addr{netip.MustParseAddr(address)}, nil
		}
		addresses, err := public.Resolve(ctx, host)
		if host == "mixed.example" || host == "rebinds.example" && rebound.Swap(true) {
			addresses = append([]netip.Addr{netip.MustParseAddr("10.0.0.2")}, addresses[:strings.Count(host, "mixed")]...)
		}
		return addresses, err
	}
	w.network.Dial = func(ctx context.Context, network, address string) (net.Conn, error) {
		if !strings.HasPrefix(address, "203.0.113.") {
			t.Errorf("%s was dialled", address)
			return nil, syscall.ECONNREFUSED
		}
		return public.Dial(ctx, network, address)
	}
	want := map[string]string{"honest.example": "audited keep 0", "mixed.example": "audited keep 0"}
	report := "URL,Cost\nhttp://honest.example/a,50\nhttp://admin.honest.example/a,1\nhttp://mixed.example/a,1\n"
	for _, host := range []string{
		"intranet.example", "link.example", "mapped.example", "leads-in.example", "rebinds.example", "localhost", "127.0.0.1:81", "[::1]:81", "[fe80::1]",
	} {
		report += "http://" + host + "/a,1\n"
		want[host] = "refused unknown 0"
	}
	wantSites(t, w.audit(report, nil), want)
}

func TestSitesOnOneServerShareItsLimitAndOneSellersFile(t *testing.T) {
	t.Parallel()
	var active, most atomic.Int32
	pages := site(Routes{
		"/": Links("/a", "/b", "/c", "/d"), "/a": story, "/b": story, "/c": story, "/d": story,
		"/ads.txt": File("text/plain", "exchange.example, 7, DIRECT"),
	})
	counted := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if now := active.Add(1); now > most.Load() {
			most.Store(now)
		}
		time.Sleep(10 * time.Millisecond)
		active.Add(-1)
		pages.ServeHTTP(w, r)
	})
	hosts, report, want := demosite.Market{}, "URL,Cost\n", map[string]string{}
	for i := range 6 {
		host := fmt.Sprintf("site%d.example", i)
		hosts[host], want[host] = counted, "audited review 0 seller-contradicted"
		report += "http://" + host + "/a,1\n"
	}
	w := newWeb(t, hosts)
	w.network.Resolve = func(context.Context, string) ([]netip.Addr, error) {
		return []netip.Addr{netip.MustParseAddr("203.0.113.9")}, nil
	}
	exchange := Serve(t, Routes{"/sellers.json": File("application/json", `{"sellers": [{"seller_id": 7, "seller_type": "INTERMEDIARY"}]}`)})
	wantSites(t, w.audit(report, settings.Values{"concurrency": {"2"}, "sellers": {"exchange.example=" + exchange.URL + "/sellers.json"}}), want)
	if most.Load() > 2 || exchange.Count("/sellers.json") != 1 {
		t.Errorf("%d requests at once, and sellers.json was read %d times", most.Load(), exchange.Count("/sellers.json"))
	}
}

func TestOnlyWorseAdviceIsTold(t *testing.T) {
	t.Parallel()
	var answer atomic.Pointer[http.HandlerFunc]
	w := newWeb(t, demosite.Market{"news.example": site(Routes{
		"/": Links("/a"), "/a": func(w http.ResponseWriter, r *http.Request) { (*answer.Load())(w, r) },
	})})
	for i, step := range []struct {
		page       http.HandlerFunc
		isReviewed bool
		want       string
	}{
		{story, true, ""},
		{http.NotFound, false, "news.example went from keep to review"},
		{http.NotFound, true, "news.example went from keep to review"}, // The one before was never told.
		{Status(http.StatusForbidden), true, ""},
		{http.NotFound, true, ""}, // A time without advice changes nothing.
		{story, true, ""},
	} {
		answer.Store(&step.page)
		id := w.audit("URL,Cost\nhttp://news.example/a,1\n", nil).Campaign
		message, err := Alert(t.Context(), w.db, id)
		testenv.Check(t, err)
		if (message == nil) != (step.want == "") || message != nil && !strings.HasPrefix(message.Alerts[0].Detail, step.want) {
			t.Errorf("step %d: %+v", i, message)
		}
		if step.isReviewed {
			testenv.Check(t, MarkReviewed(t.Context(), w.db.SQL(), id))
		}
	}
	testenv.Check(t, Prune(t.Context(), w.db, "spring", 2))
	left, err := List(t.Context(), w.db, Filter{})
	runs, runsErr := w.db.Runs(t.Context(), store.Filter{})
	if testenv.Check(t, errors.Join(err, runsErr)); len(left) != 2 || len(runs) != 2 {
		t.Errorf("%d campaigns and %d runs are left", len(left), len(runs))
	}
}
