package server

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/siterank/siterank/internal/demosite"
	"github.com/siterank/siterank/internal/dev/testbrowser"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/job/config"
)

// pausedDemo holds back the demo site's deepest layers until it is released.
func pausedDemo(t *testing.T) (url string, release func()) {
	site, gate := demosite.New(), make(chan struct{})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/page/4") {
			<-gate
		}
		site.ServeHTTP(w, r)
	}))
	release = sync.OnceFunc(func() { close(gate) })
	t.Cleanup(server.Close)
	t.Cleanup(release)
	return server.URL, release
}

func TestACrawlFromTheFormToItsReport(t *testing.T) {
	b := testbrowser.Open(t)
	site, release := pausedDemo(t)
	c := start(t, "open sesame", config.Site{Name: "courier", URL: site, Schedule: "0 3 * * *"})
	b.Go(c.url)
	b.Type("[name=token]", "open sesame")
	b.Look("sign-in")
	b.Click("button.primary")
	b.Await("No runs yet")
	b.Look("home-empty")

	report := filepath.Join(t.TempDir(), "placements.csv")
	testenv.Check(t, os.WriteFile(report, []byte(demosite.PlacementReport), 0o600))
	b.Type("[name=url]", site)
	b.Click("summary")
	b.Type("[name=advertiser]", demosite.Advertiser)
	b.Upload("[name=placements]", report)
	b.Click("button.primary")
	b.Await("Top pages so far", "/sport/")
	b.Look("live")
	release()
	b.Await("Ads stand on 360 of 479 pages", "$384.00 went to pages with a finding", "ranked, flagged", "96,700", "Campaign: kayaks.example", "share of pages", "ranked", "at damping 0.85")
	b.Await("Top content", "share of all reader rank")
	b.Look("report")
	b.Click(".models [name=links]")
	b.Await("share of all link rank")
	b.Type("[type=search]", "best CASINOS")
	b.Await("1–1 of 1")
	b.Click("[type=search] + div .link")
	b.Await("Where its rank comes from", "24 pages link only back")
	b.Look("detail")
	b.Click("dialog form button")

	b.Click(".actions a")
	b.Type("[name=boost]", "/contact/")
	b.Click("button.primary")
	b.Await("The best new links", "Biggest movers")
	b.Look("whatif")

	c.call("api/runs", `{"url": "`+site+`", "settings": {"exclude": "/deals/", "max-pages": 430}}`, "Authorization", "Bearer open sesame")
	c.call("api/runs/2/events", "", "Authorization", "Bearer open sesame")
	b.Click("nav a")
	b.Await("Compare two runs", "cut short")
	b.Look("home")
	b.Click("form:has([name=before]) button")
	b.Await("From run 1 to run 2", "Not reached", "is incomplete")
	b.Look("diff")
}

func TestThePlayground(t *testing.T) {
	b := testbrowser.Open(t)
	b.Go(start(t, "").url + "#/playground")
	b.Await("Iterations", "0.200000")
	b.Look("playground")
	graph := filepath.Join(t.TempDir(), "five.adj")
	testenv.Check(t, os.WriteFile(graph, []byte("A B C D\nB A D\nC B D\nD B E\nE A D"), 0o600))
	b.Upload("[name=file]", graph)
	b.Await("0.299024")
}

func TestAGraphIsEditedInThePlaygroundsDrawing(t *testing.T) {
	const name, chosen = `<b>"new" page`, ".chosen-tools "
	b := testbrowser.Open(t)
	b.Go(start(t, "").url + "#/playground")
	b.Await("Iterations")
	choose := func(label string) {
		testbrowser.Evaluate[bool](b, fmt.Sprintf(`[...document.querySelectorAll('.editor g')].find(g => g.ariaLabel === %q).dispatchEvent(new Event('focus'))`, label))
	}
	// awaitText also waits for the ranks of that text.
	awaitText := func(want string) {
		t.Helper()
		testenv.Eventually(t, "the links are "+want, func() bool {
			return testbrowser.Evaluate[string](b, `document.querySelector('[aria-busy]') ? '' : document.querySelector('[name=graph]').value`) == want
		})
	}
	homeAt := func() string {
		return testbrowser.Evaluate[string](b, `document.querySelector('[aria-label="The page home"]').getAttribute('transform')`)
	}

	before := homeAt()
	b.Drag(`[aria-label="The page home"] circle`, -60, 40)
	dragged := homeAt()
	choose("The page story")
	b.Click(chosen + ".delete")
	awaitText("about: home\nhome: news shop about\nnews: home\nshop: home")
	if dragged == before || homeAt() != dragged {
		t.Errorf("home stood at %s, was dragged to %s, and is now at %s", before, dragged, homeAt())
	}
	choose("The link from home to about")
	b.Click(chosen + ".delete")
	awaitText("about: home\nhome: news shop\nnews: home\nshop: home")
	choose("The page about")
	b.Click(chosen + ".delete")
	awaitText("home: news shop\nnews: home\nshop: home")

	choose("The link from home to news")
	testbrowser.Evaluate[string](b, `document.querySelector('[name=weight]').value = ''`)
	b.Type("[name=weight]", "9\n")
	b.Await("0.486486", "0.422162", "0.091351")
	b.Type("[name=name]", name+"\n")
	b.Await(name)
	choose("The page " + name)
	b.Click(chosen + ".primary")
	awaitText("source target weight\n" + `"<b>""new"" page" home 1` + "\nhome shop 1\nhome news 9\nnews home 1\nshop home 1")
	choose("The link from home to news")
	b.Look("playground-edited")
}

func TestACrawlIsStoppedFromThePageAndItsTextStaysText(t *testing.T) {
	b := testbrowser.Open(t)
	const hostile = `</script><img src=x onerror=console.error(1)>`
	site := testsite.Serve(t, testsite.Routes{
		"/":      testsite.HTML("<title>" + hostile + "</title><a href=/stuck></a><a href='/gone/<b>'>" + hostile + "</a>"),
		"/stuck": func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
	})
	c := start(t, "")
	b.Go(c.url)
	b.Type("[name=url]", site.URL+"\n")
	testenv.Eventually(t, "a page is saved", func() bool { return strings.Contains(c.call("api/runs/1/status", ""), `"page_count":2`) })
	b.Click("button.stop")
	b.Await("The crawl is incomplete", hostile)
	b.Look("report-small")

	site.Set("/", testsite.Status(http.StatusUnauthorized))
	b.Click("nav a")
	b.Type("[name=url]", site.URL+"\n")
	b.Await("login wall")
	b.Look("failed")
}

func TestACampaignFromTheFormToItsExclusions(t *testing.T) {
	b := testbrowser.Open(t)
	slow, release := pausedDemo(t)
	gone := testsite.Serve(t, testsite.Routes{"/": testsite.Links()})
	c := start(t, "")
	report := filepath.Join(t.TempDir(), "<b>spring.csv")
	testenv.Check(t, os.WriteFile(report, []byte("URL,Cost\n"+slow+"/sport/,90\n"+gone.URL+"/gone,10\n"), 0o600))
	b.Go(c.url + "#/campaigns")
	b.Upload("[name=placements]", report)
	b.Type("[name=addresses]", "pr")
	b.Look("campaigns")
	b.Click("button.primary")
	b.Await("of 2 sites", "a page that does not exist")
	b.Look("campaign-live")
	release()
	b.Await("<b>spring.csv", "Of 100.00, 10.00 is at risk", "Download exclusions")
	c.want(c.call("api/campaigns/1/exclusions", ""), "attachment", "\n"+strings.TrimPrefix(gone.URL, "http://")+"/gone\n")
	c.want(c.call("api/campaigns/latest?limit=1", ""), `"cost_at_risk":10`, `rel="next"`)
	c.want(c.call("api/campaigns/2", ""), "404")
	c.want(c.call("api/campaigns", `{"placements": "YS5leGFtcGxl", "settings": {"sellers": "a=/etc/passwd"}}`), "400", "only on the command line")
}
