package crawler

import (
	"fmt"
	"net/http"
	"sync/atomic"
	"testing"

	. "github.com/siterank/siterank/internal/dev/testsite"
)

func showsItsCookies(w http.ResponseWriter, r *http.Request) {
	titled(r.Header.Get("Cookie"), "/after")(w, r)
}

func TestEachURLIsAFirstVisit(t *testing.T) {
	routes := Routes{
		"/":       WithHeader("Set-Cookie", `region={"eu":1}`, temporarily("/home")),
		"/home":   WithHeader("Set-Cookie", "seen=home", Links("/enter", "/language", "/linked")),
		"/enter":  WithHeader("Set-Cookie", "ticket=1", Redirect("/hall")),
		"/hall":   Redirect("/inside"),
		"/inside": showsItsCookies,
		// It leads back to a page that has links of its own.
		"/language": WithHeader("Set-Cookie", "lang=de", Redirect("/linked")),
		"/linked":   showsItsCookies,
		"/after":    showsItsCookies,
	}
	for _, concurrency := range []int{1, 16} {
		c := crawl(t, routes, loggedIn, func(c *Config) { c.Concurrency = concurrency })
		for path, want := range map[string]string{
			"/inside": `region={"eu":1}; ticket=1; session=1`,
			"/linked": `region={"eu":1}; session=1`,
			"/after":  `region={"eu":1}; session=1`,
		} {
			if got := c.page(path).Title; got != want {
				t.Errorf("%s got the cookies %s, want %s", path, got, want)
			}
		}
	}
	kept := crawl(t, routes, func(c *Config) { c.KeepCookies = true })
	wantText(t, kept.page("/after").Title, "seen=home", "ticket=1", "lang=de")
}

func TestARandomRedirectCountsForNoPage(t *testing.T) {
	var turn atomic.Int32
	c := crawl(t, sections(func(r *http.Request) http.HandlerFunc {
		switch r.URL.Path {
		case "/surprise":
			return temporarily(fmt.Sprint("/s", turn.Add(1)/3)) // It may repeat itself by chance.
		case "/today":
			return temporarily("/s1")
		}
		return nil
	}, "/surprise", "/today"))
	wantText(t, c.summary(), "/surprise!random-redirect")
	wantText(t, c.warnings, "/surprise redirects to another page each time")
	if len(c.Redirects) != 1 || len(c.Pages) != sectionPages || !c.Complete() {
		t.Errorf("redirects %v in %s", c.Redirects, c.summary())
	}
}

func TestARarelyLinkedNumberedRedirectIsRequestedOnce(t *testing.T) {
	c := crawl(t, Routes{"/": Links("/a"), "/a": Links("/story/7"), "/story/7": temporarily("/")})
	if c.server.Count("/story/7") != 1 {
		t.Errorf("requested %v", c.server.Requested())
	}
}
