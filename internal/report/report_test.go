package report

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/dev/testbrowser"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/layers"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func written(t *testing.T, site *page.Site) (url string, html []byte) {
	t.Helper()
	r := &pipeline.Result{Settings: settings.Default(), Site: site, Graph: layers.FromSite(site, "")}
	testenv.Check(t, r.Rerank(t.Context()))
	found, err := audit.Of(t.Context(), nil, r)
	testenv.Check(t, err)
	var out bytes.Buffer
	testenv.Check(t, New(r, found).Write(&out))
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
	url, html := written(t, site)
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
	url, html := written(t, site)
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
