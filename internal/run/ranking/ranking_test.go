package ranking

import (
	"fmt"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
)

func TestPagesAndBrokenLinksComeByFallingRank(t *testing.T) {
	site := testsite.Sketch("/ /lost /a /old /gone", "/lost", "/a /gone", "/gone")
	site.Redirects = []page.Redirect{{From: testsite.Origin + "/old", To: testsite.Origin + "/gone"}}
	site.Pages[1].Status, site.Pages[3].Status = 404, 410
	r := run.FromSite(site, settings.Default())
	r.Ranks = []float64{0.001, 0.01, 0.1, 1}
	shown := Of(r)

	var got []string
	for _, p := range shown.Pages {
		got = append(got, fmt.Sprintf("%s score %d in %d out %d", p.URL, p.Score, p.Inlinks, p.Outlinks))
	}
	for _, b := range shown.Broken {
		for _, source := range b.Sources {
			got = append(got, fmt.Sprintf("%s from %s via %q", b.URL, source.URL, source.Via))
		}
	}
	const want = `/gone score 100 in 2 out 0
/a score 67 in 1 out 1
/lost score 33 in 1 out 0
/ score 0 in 0 out 4
/gone from /a via ""
/gone from / via "/old"
/gone from / via ""
/lost from / via ""`
	if text := strings.ReplaceAll(strings.Join(got, "\n"), testsite.Origin, ""); text != want {
		t.Errorf("shown:\n%s", text)
	}
}
