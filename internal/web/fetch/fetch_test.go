package fetch

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/web/weburl"
)

func TestCredentialsTravelUnencryptedOnlyIfTheCrawlBeganSo(t *testing.T) {
	credentials, err := NewCredentials(weburl.SiteOf("https://site.example/", false), nil, nil, "me:secret")
	testenv.Check(t, err)
	isSent := func(url string) bool {
		r := httptest.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
		credentials.addTo(r, url)
		return r.Header.Get("Authorization") != ""
	}
	if !isSent("https://site.example/") || isSent("http://site.example/") {
		t.Error("the scheme does not decide")
	}
	credentials.AllowPlainHTTP()
	if !isSent("http://site.example/") {
		t.Error("they are still held back")
	}
}

func TestEachStatusGetsItsTries(t *testing.T) {
	for status, want := range map[int]int{200: 1, 404: 1, 500: 2, 502: 3, 504: 3, 429: 5, 503: 5} {
		if got := attemptsFor(&Response{Status: status}, nil); got != want {
			t.Errorf("%d gets %d tries, want %d", status, got, want)
		}
	}
}
