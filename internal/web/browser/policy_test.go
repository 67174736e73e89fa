package browser

import (
	"net/http"
	"testing"

	"github.com/chromedp/cdproto/network"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/web/ads"
)

func TestWhatMayPass(t *testing.T) {
	const script, data = network.ResourceTypeScript, network.ResourceTypeFetch
	markers, err := ads.NewMarkers("")
	testenv.Check(t, err)
	p, err := newPolicy([]string{"*.cdn.example", "https://ads.network.example/"}, markers)
	testenv.Check(t, err)
	for _, c := range []struct {
		kind network.ResourceType
		url  string
		want page.RefusalReason
	}{
		{script, "https://static.news.example/app.js", ""},
		{script, "https://www.news.example/js/analytics-page.3f2a.js", ""},
		{script, "https://www.news.example/theme/ads.js?ver=2", ""},
		{script, "https://cdn.jsdelivr.net/npm/docsify@5", ""},
		{script, "https://eu.cdn.example/app.js", ""},
		{data, "https://api.news.example/auction/17", ""}, // The page itself is about an auction.
		{data, "https://www.news.example/docs/analytics.md", ""},
		{data, "https://www.news.example/api/stories/how-ads-work", ""},
		{script, "https://other.example/app.js", page.RefusedHost},
		{script, "https://www.news.example:8443/app.js", page.RefusedHost},
		{script, "https://ads.news.example/app.js", page.RefusedAd},
		{script, "https://ads.network.example/app.js", page.RefusedAd}, // Allowing an ad host changes nothing.
		{script, "https://www.news.example/prebid.js", page.RefusedAd},
		{script, "https://www.news.example/ads/tag.js", page.RefusedAd},
		{script, "https://www.news.example/banner.js?zone=1&n=2", page.RefusedAd},
		{data, "https://eu.cdn.example/gampad/ads?iu=/1/a", page.RefusedAd},
		{script, "https://www.googletagmanager.com/gtm.js?id=1", page.RefusedTracking},
		{data, "https://stats.news.example/e", page.RefusedTracking},
		{data, "https://www.news.example/graphql?query=mutation%7Blike%7D", page.RefusedWrite},
		{network.ResourceTypePing, "https://www.news.example/e", page.RefusedTracking},
		{network.ResourceTypeImage, "https://www.news.example/a.png", page.RefusedUnneeded},
		{network.ResourceTypeEventSource, "https://www.news.example/live", page.RefusedUnneeded},
	} {
		r := request{url: c.url, method: http.MethodGet, kind: c.kind}
		if got := p.whyRefuse(r, "https://www.news.example/auction/17", reading); got != c.want {
			t.Errorf("%s: got %q, want %q", c.url, got, c.want)
		}
	}
}

func TestOnlyGraphQLQueriesArePosted(t *testing.T) {
	for body, want := range map[string]bool{
		`{"query": "{ stories { id } }"}`:                            true,
		`{"query": "# list\nquery Q { genes { mutation { id } } }"}`: true,
		`[{"query": "query A { a }"}, {"query": "{ b }"}]`:           true,
		`[{"query": "query A { a }"}, {"query": "mutation { b }"}]`:  false,
		`{"query": "query A { a } mutation B { b }"}`:                false,
		`{"query": "query A { a(s: \"#\") } mutation B { b }"}`:      false,
		`{"extensions": {"persistedQuery": {"sha256Hash": "1"}}}`:    false,
		`{"query": "red shoes"}`:                                     false,
		`[]`:                                                         false,
		`a=1`:                                                        false,
	} {
		if got := holdsOnlyQueries([]byte(body)); got != want {
			t.Errorf("%s: got %v", body, got)
		}
	}
}
