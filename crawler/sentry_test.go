package crawler

import (
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/siterank/siterank/crawler/page"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

func answers(status int, html string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, html)
	}
}

func TestABlockPartWayIsNoResultAndResumeMendsIt(t *testing.T) {
	t.Parallel()
	noWait := func(next http.HandlerFunc) http.HandlerFunc { return WithHeader("Retry-After", "0", next) }
	const captcha = "<title>Are you a robot?</title><script></script>"
	for name, c := range map[string]struct {
		answer http.HandlerFunc
		reason page.Reason
		says   string
	}{
		"403 with a header": {WithHeader("Cf-Mitigated", "challenge", Status(403)), page.SkipBlocked, "Cloudflare"},
		"202 with a header": {WithHeader("X-Amzn-Waf-Action", "challenge", Status(202)), page.SkipBlocked, "AWS WAF"},
		"200 with captcha":  {HTML(captcha), page.SkipBlocked, "bot challenge"},
		"503 with captcha":  {noWait(answers(503, captcha)), page.SkipBlocked, "bot challenge"},
		"200 with a script": {HTML("<script>location.reload()</script>"), page.SkipBlocked, "blocked"},
		"200 with a denial": {titled("Access Denied"), page.SkipBlocked, "Access Denied"},
		"plain 403":         {Status(403), page.SkipBlocked, "403 Forbidden"},
		"plain 429":         {noWait(Status(429)), page.SkipBlocked, "429"},
		"a redirect":        {temporarily("/check"), page.SkipBlocked, "bot challenge"},
		"an outage":         {Status(500), page.SkipOutage, "stopped answering"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var requests atomic.Int32
			var lifted atomic.Bool
			routes := sections(func(*http.Request) http.HandlerFunc {
				if requests.Add(1) > 5 && !lifted.Load() {
					return c.answer
				}
				return nil
			})
			routes["/check"] = HTML(captcha)
			first := crawl(t, routes)
			wantText(t, first.warnings, c.says, "--resume")
			if len(first.Pages) != 4 || len(first.Redirects) > 0 || first.skipped(c.reason) != len(first.Skipped) || first.Complete() {
				t.Errorf("crawled %s, with the redirects %v", first.summary(), first.Redirects)
			}
			lifted.Store(true)
			tryCrawl(t, first.server, func(c *Config) { c.Resume = &first.Site }).wantWhole(sectionPages)
		})
	}
}

func TestABlockThatLiftsSoonLosesNothing(t *testing.T) {
	var requests atomic.Int32
	crawl(t, sections(func(*http.Request) http.HandlerFunc {
		if n := requests.Add(1); n > 5 && n < 10 {
			return Status(http.StatusForbidden)
		}
		return nil
	}), func(c *Config) { c.Concurrency = 1 }).wantWhole(sectionPages)
}

func TestOneForbiddenOrChallengedPageDoesNotStopTheCrawl(t *testing.T) {
	routes := Routes{"/": Links("/staff", "/a"), "/staff": Status(403), "/a": Links("/b"), "/b": leaf}
	c := crawl(t, routes)
	if c.want("/@0 /staff@1(403) /a@1 /b@2"); !c.Complete() || c.warnings != "" {
		t.Errorf("warnings %s", c.warnings)
	}
	routes["/staff"] = WithHeader("Cf-Mitigated", "challenge", Status(403))
	crawl(t, routes).want("/@0 /a@1 /b@2 /staff!blocked")
}

func TestASessionThatEndsPartWayIsNamed(t *testing.T) {
	form := HTML("<title>Sign in</title><input type=password><a href=/help></a>")
	for name, expired := range map[string]http.HandlerFunc{"redirect": temporarily("/door"), "form": form, "401": Status(401)} {
		var requests atomic.Int32
		routes := sections(func(r *http.Request) http.HandlerFunc {
			if requests.Add(1) > 5 && r.URL.Path != "/" { // The home page is public.
				return expired
			}
			return nil
		})
		routes["/door"] = form
		c := crawl(t, routes, loggedIn, func(c *Config) { c.Concurrency = 1 })
		wantText(t, c.warnings, "session ended")
		if len(c.Pages) != 4 || len(c.Redirects) > 0 || c.Complete() {
			t.Errorf("%s: crawled %s", name, c.summary())
		}
	}
	// A page to change the password is no lost session.
	crawl(t, Routes{"/": Links("/settings"), "/settings": form, "/help": leaf}, loggedIn).wantWhole(3)
}

func TestABodyThatStallsIsRetriedOrLeavesTheRunIncomplete(t *testing.T) {
	t.Parallel()
	stall := func(w http.ResponseWriter, r *http.Request) {
		titled("Hub")(w, r)
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	}
	impatient := func(c *Config) { c.Timeout = time.Second }
	crawl(t, Routes{"/": Links("/hub"), "/hub": failsFirst(1, stall, Links("/a")), "/a": leaf}, impatient).wantWhole(3)

	c := crawl(t, Routes{"/": Links("/hub"), "/hub": failsFirst(2, stall, Links("/a")), "/a": leaf}, impatient)
	if wantText(t, c.warnings, "only a part arrived"); c.Complete() {
		t.Error("the run counts as complete")
	}
	tryCrawl(t, c.server, func(config *Config) { config.Resume = &c.Site }).wantWhole(3)
}

func TestSoft404sAreListedOnEvidence(t *testing.T) {
	soft := func(c *crawled) (paths string) {
		for _, p := range c.Pages {
			if p.Soft404 {
				paths += c.local(p.URL)
			}
		}
		return paths
	}
	home := titled("Home", "/about", "/gone")
	article := HTML("<title>404 Not Found</title>" + strings.Repeat("<p>This status has a long history.", 100))
	for name, c := range map[string]struct {
		routes Routes
		want   string
	}{
		"like a made-up URL": {Routes{"/": home, "/about": titled("About", "/"), "*": titled("Nie ma takiej strony", "/")}, "/gone"},
		"by its title":       {Routes{"/": home, "/about": article, "/gone": titled("Product not found")}, "/gone"},
		"a shell everywhere": {Routes{"*": home}, ""},
	} {
		if got := soft(crawl(t, c.routes)); got != c.want {
			t.Errorf("%s: soft 404s %q, want %q", name, got, c.want)
		}
	}
}
