package crawler

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	. "github.com/siterank/siterank/internal/dev/testsite"
)

func TestRedirectsCostNoDepth(t *testing.T) {
	c := crawl(t, Routes{
		"/":     Links("/a", "/d/old", "/home", "/loop1", "/nowhere", "/odd"),
		"/a":    Links("/d/new"), // queues it for layer 2 before the redirect is reported
		"/home": Redirect("/#top"), "/d/old": Redirect("new?utm_source=x"), "/loop1": Redirect("/loop2"), "/loop2": Redirect("/loop1"),
		"/nowhere": Redirect("mailto:a@site.example"), "/odd": Redirect(`\100% sure`),
		"*": leaf,
	})
	c.want("/@0 /a@1 /d/new@1 /nowhere@1(301) /100%%20sure@1(400)")
	if len(c.Redirects) != 5 || c.server.Count("/d/new") != 1 || !c.Complete() {
		t.Errorf("redirects %v, requests %v", c.Redirects, c.server.Requested())
	}
}

func TestARedirectThatOnlyAddsAStrippedParameterIsThePage(t *testing.T) {
	crawl(t, Routes{"/": Redirect("/;jsessionid=1"), "/;jsessionid=1": Links("/a"), "/a": Redirect("/a?PHPSESSID=1"), "*": leaf}).want("/@0 /a@1")
}

func TestAnEndlessChainIsLeft(t *testing.T) {
	c := crawl(t, Routes{"/": Links("/0"), "*": func(w http.ResponseWriter, r *http.Request) {
		hop, _ := strconv.Atoi(r.URL.Path[1:])
		Redirect(fmt.Sprint("/", hop+1))(w, r)
	}})
	c.want("/@0 /21!max-redirects")
}

func TestAPageBehindACookieCheckIsAPage(t *testing.T) {
	gate := func(cookie string, without http.HandlerFunc) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if _, err := r.Cookie(cookie); err != nil {
				without(w, r)
				return
			}
			Links("/self", "/detour", "/never")(w, r)
		}
	}
	crawl(t, Routes{
		"/":       gate("a", WithHeader("Set-Cookie", "a=1", Redirect("/"))),
		"/self":   gate("b", WithHeader("Set-Cookie", "b=1", Redirect("/self"))),
		"/detour": gate("c", Redirect("/set")),
		"/set":    WithHeader("Set-Cookie", "c=1", Redirect("/detour")),
		"/never":  WithHeader("Set-Cookie", "d=1", Redirect("/never")),
	}).want("/@0 /self@1 /detour@1")
}

func TestTheScopeIsWhereTheStartURLEnds(t *testing.T) {
	old := Serve(t, Routes{})
	site := Serve(t, Routes{"/blog/": Links("a", "/about", old.URL+"/old"), "*": leaf})
	old.Set("/", Redirect(site.URL+"/blog/"))
	c := tryCrawl(t, site, func(c *Config) { c.URL = strings.TrimPrefix(old.URL, "http://") })
	c.want("/blog/@0 /blog/a@1 /about@1")
	wantText(t, c.warnings, "the site that was ranked is "+site.URL)
	if old.Count("/old") > 0 {
		t.Error("the old host was crawled")
	}
}
