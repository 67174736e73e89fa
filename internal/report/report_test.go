package report

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/dev/testbrowser"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func written(t *testing.T, r *run.Run) (url string, html []byte) {
	t.Helper()
	testenv.Check(t, r.Rerank(t.Context()))
	found, err := audit.Offline(t.Context(), r)
	testenv.Check(t, err)
	var out bytes.Buffer
	data, err := New(t.Context(), r, found)
	testenv.Check(t, err)
	testenv.Check(t, data.Write(&out))
	path := filepath.Join(t.TempDir(), "report.html")
	testenv.Check(t, os.WriteFile(path, out.Bytes(), 0o600))
	return "file://" + path, out.Bytes()
}

func TestAReportOpensOfflineAndItsTextStaysText(t *testing.T) {
	const hostile = `</script><!--<img src=x onerror=console.error(1)>`
	site := testsite.Synthetic(1, 50)
	for _, p := range site.Pages {
		p.Title = hostile
	}
	url, html := written(t, run.FromSite(site, settings.Default()))
	if bytes.Contains(html, []byte("<img src=x")) {
		t.Error("a title became markup")
	}
	b := testbrowser.Open(t)
	b.Go(url)
	b.Await("Ads stand on 25 of 50 pages", hostile, "share of rank")
	if loaded := testbrowser.Evaluate[int](b, "performance.getEntriesByType('resource').length"); loaded != 0 {
		t.Errorf("it loaded %d resources", loaded)
	}
}

func TestALargeReportStaysSmallAndCanBeSearchedAndSorted(t *testing.T) {
	site := testsite.Synthetic(1, 100_000)
	url, html := written(t, run.FromSite(site, settings.Default()))
	if t.Logf("%d bytes", len(html)); len(html) > 15e6 {
		t.Errorf("it has %d bytes", len(html))
	}
	b := testbrowser.Open(t)
	b.Go(url)
	b.Await("1–20 of 100,000")
	t.Log("milliseconds to sort, and to search twice:", testbrowser.Evaluate[[]float64](b, `{
		const box = document.querySelector('[type=search]'), search = text => () => { box.value = text; box.dispatchEvent(new Event('input')); };
		[() => box.nextSibling.querySelector('th button').click(), search('s39/'), search('`+site.Pages[77_777].Title+`')]
			.map(step => { const start = performance.now(); step(); return Math.round(performance.now() - start); })
	}`))
	b.Await("1–1 of 1", site.Pages[77_777].Title)
	b.Look("report-large")
}

func TestARunWithoutAdsSaysThatNobodyLooked(t *testing.T) {
	r := run.FromSite(testsite.Sketch("/ /a", "/a /"), settings.Default())
	r.Settings.Crawl.SkipAds = true
	url, html := written(t, r)
	if !bytes.Contains(html, []byte("<p>Nobody looked")) || bytes.Contains(html, []byte("<li>None")) {
		t.Error("without scripts the report does not say so")
	}
	b := testbrowser.Open(t)
	b.Go(url)
	b.Await("Nobody looked for ads on these 2 pages", "not checked")
	b.Look("report-no-ads")
	b.Click(".link")
	b.Await("Nobody looked: the run")
	text := testbrowser.Evaluate[string](b, "document.body.innerText")
	for _, claim := range []string{"no ads", "no findings", "None in the served HTML", "Rank with ads"} {
		if strings.Contains(text, claim) {
			t.Errorf("it says %q", claim)
		}
	}
}

func TestAPagesDetailGivesThePartsThatExplainDoesUnderBothModels(t *testing.T) {
	site := testsite.Sketch("/ /a /top", "/a /top /", "/top /")
	site.Pages[0].Kind, site.Pages[1].Kind, site.Pages[2].Kind = page.KindListing, page.KindListing, page.KindContent
	r := run.FromSite(site, settings.Default())
	r.Settings.Solve.Damping = 0.6
	url, _ := written(t, r)
	byReaders, err := r.ByReaders(t.Context())
	testenv.Check(t, err)
	b := testbrowser.Open(t)
	b.Go(url)
	for model, ranked := range map[string]*run.Run{"links": r, "reader": byReaders} {
		b.Click(".models [name=" + model + "]")
		b.Click(".link")
		b.Await("Where its rank comes from")
		e := analysis.Of(ranked).Explain(2)
		var want []string
		for _, amount := range []float64{e.Links[0].Amount, e.Links[1].Amount, e.Teleport} {
			want = append(want, fmt.Sprintf("%.1f%%", 100*amount/e.Rank))
		}
		got := testbrowser.Evaluate[[]string](b, "[...document.querySelectorAll('dialog[open] .bar')].map(bar => bar.textContent)")
		if !slices.Equal(got, want) {
			t.Errorf("%s: parts %v, want %v", model, got, want)
		}
		b.Click("dialog form button")
	}
}
