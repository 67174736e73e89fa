package crawler

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"reflect"
	"sync/atomic"
	"testing"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

func TestLayersAreFetchedStrictlyInTurn(t *testing.T) {
	var slowDone, early atomic.Bool
	c := crawl(t, Routes{
		"/":     Links("/slow", "/fast"),
		"/fast": Links("/deep"),
		"/slow": func(w http.ResponseWriter, r *http.Request) {
			time.Sleep(50 * time.Millisecond)
			slowDone.Store(true)
			leaf(w, r)
		},
		"/deep": func(w http.ResponseWriter, r *http.Request) {
			early.Store(!slowDone.Load())
			leaf(w, r)
		},
	})
	c.want("/@0 /slow@1 /fast@1 /deep@2")
	if early.Load() {
		t.Error("layer 2 was requested before layer 1 had ended")
	}
}

func TestAnyConcurrencyGivesTheSameVisits(t *testing.T) {
	for seed := range uint64(4) {
		routes := Tangle(seed, 150)
		for path, handler := range routes {
			routes[path] = func(w http.ResponseWriter, r *http.Request) {
				time.Sleep(rand.N(300 * time.Microsecond))
				handler(w, r)
			}
		}
		server := Serve(t, routes)
		for _, maxPages := range []int{1, 23, 1000} {
			at := func(concurrency int) *crawled {
				return tryCrawl(t, server, func(c *Config) { c.Concurrency, c.MaxPages = concurrency, maxPages })
			}
			serial, wide := at(1), at(16)
			wide.want(serial.summary())
			if !reflect.DeepEqual(wide.Redirects, serial.Redirects) {
				t.Errorf("seed %d: the redirects differ", seed)
			}
			if cut := maxPages < 1000; serial.Complete() == cut || cut && len(serial.Pages) != maxPages {
				t.Errorf("seed %d, limit %d: %d pages, complete %v", seed, maxPages, len(serial.Pages), serial.Complete())
			}
		}
	}
}

func TestNothingIsFetchedTwiceOrPastTheLimit(t *testing.T) {
	c := crawl(t, Tangle(1, 300), func(c *Config) { c.Concurrency, c.MaxPages, c.SkipSitemaps = 16, 40, true })
	got := len(c.server.Requested()) - c.server.Count("/robots.txt") - c.server.Count("/"+madeUpName)
	if want := len(c.Pages) + len(c.Redirects); got != want {
		t.Errorf("%d requests for %d pages and redirects", got, want)
	}
}

func TestMaxDepth(t *testing.T) {
	routes := Routes{"/": Links("/a", "/r"), "/a": Links("/b", "/c"), "/r": Redirect("/b"), "/b": leaf}
	crawl(t, routes, func(c *Config) { c.MaxDepth = 1 }).want("/@0 /a@1 /b@1 /c!max-depth")
}

func TestScope(t *testing.T) {
	other := Serve(t, Routes{})
	routes := Routes{"/": Links("/blog/a", "/blog/draft", "/shop", other.URL+"/blog/", "/blog/out"), "/blog/out": Redirect(other.URL), "*": leaf}
	c := crawl(t, routes, func(c *Config) { c.Include, c.Exclude = []string{"/blog/"}, []string{"draft$"} })
	c.want("/@0 /blog/a@1")
	if links := c.page("/").Links; len(links) != 5 || !links[3].External || !c.Redirects[0].External || len(other.Requested()) > 0 {
		t.Errorf("links %+v, redirects %+v, requests elsewhere %v", links, c.Redirects, other.Requested())
	}
}

func TestNofollow(t *testing.T) {
	routes := Routes{
		"/": HTML(`<a href=/no rel="UGC noopener"></a><a href=/paid rel=sponsored></a>
			<a href=/both rel=sponsored></a><a href=/both></a><a href=/meta></a><a href=/header></a><a href=/others></a>`),
		"/meta":   HTML(`<a href=/m></a><meta name=robots content="index, nofollow">`),
		"/header": WithHeader("X-Robots-Tag", "none", Links("/h")),
		"/others": WithHeader("X-Robots-Tag", "max-image-preview: none, otherbot: noindex, nofollow", Links("/o", "/hop")),
		"/hop":    Redirect("/paid"),
		"*":       leaf,
	}
	const plain = "/both@1 /meta@1 /header@1 /others@1"
	crawl(t, routes).want("/@0 " + plain + " /o@2 /no!nofollow /paid!sponsored /m!nofollow /h!nofollow")
	crawl(t, routes, func(c *Config) { c.Nofollow = page.NofollowFollow }).want("/@0 /no@1 " + plain + " /m@2 /h@2 /o@2 /paid!sponsored")
}

func TestAnInterruptKeepsThePagesThatArrivedEarly(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	server := Serve(t, Routes{
		"/":      Links("/stuck", "/early", "/last"),
		"/stuck": func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"/early": Links("/deep"),
		"/last": func(_ http.ResponseWriter, r *http.Request) { // on the worker that has just finished /early
			cancel()
			<-r.Context().Done()
		},
	})
	config := DefaultConfig(server.URL)
	config.Concurrency = 2
	c, err := New(config)
	testenv.Check(t, err)
	result := &crawled{t: t, server: server}
	if err := c.Crawl(ctx, result.Add); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
	result.want("/@0 /early@1 /stuck!interrupted /last!interrupted /deep!interrupted")
}

func TestAStartPageWithNothingToCrawlIsAnError(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"404 Not Found": http.NotFound, "not an HTML page": File("application/pdf", "%PDF"), "redirects without end": Redirect("/"),
	} {
		wantText(t, fmt.Sprint(tryCrawl(t, Serve(t, Routes{"/": handler})).err), want)
	}
	closed := Serve(t, Routes{})
	closed.Close()
	wantText(t, fmt.Sprint(tryCrawl(t, closed).err), "connection refused", "server is running")
}
