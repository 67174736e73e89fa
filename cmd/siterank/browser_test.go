package main

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/dev/testbrowser"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/web/browser"
	"github.com/siterank/siterank/internal/web/weburl"
)

func needBrowser(t *testing.T) {
	t.Helper()
	if _, err := browser.Find(""); err != nil {
		t.Skip(err)
	}
}

func TestRealAppsAreCrawledWhole(t *testing.T) {
	needBrowser(t)
	const pages = 9
	npm := testenv.Npm(t)
	for _, app := range []struct {
		handler http.Handler
		path    string
		// inMenu is the number of pages that every page links to.
		inMenu int
	}{{Docsify(npm, pages), "/#/page-%d", 2}, {Vue(npm, pages), "/story/%d", 1}} {
		site := Serve(t, Routes{"*": app.handler.ServeHTTP})
		u := newUser(t)
		wantText(t, u.run("crawl", site.URL).stderr, "looks like a JavaScript shell: use --render")
		got := decode[ranking.Ranking](u.run("crawl", site.URL, "--render", "--format", "json"))
		if got.PageCount != pages || !got.Complete || got.Refused == nil {
			t.Fatalf("%s: %d pages, complete %v, refused %v", app.path, got.PageCount, got.Complete, got.Refused)
		}
		for _, p := range got.Pages {
			n := 0
			if _, err := fmt.Sscanf(strings.TrimPrefix(p.URL, site.URL), app.path, &n); err != nil && p.URL != site.URL+"/" {
				t.Errorf("%s is no page of the app", p.URL)
			}
			links := slices.Concat(AppLinks(n, pages), []int{0, 1}[:app.inMenu])
			links = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(links))), func(to int) bool { return to == n })
			if !p.Rendered || p.Outlinks != len(links) || p.Soft404 {
				t.Errorf("%s: rendered %v, %d links, want %d", p.URL, p.Rendered, p.Outlinks, len(links))
			}
		}
		u.run("explain", "latest", fmt.Sprintf(app.path, 3)).says(fmt.Sprintf(app.path, 3))
	}
}

// hashApp gets each page's links from /api/NAME.
const hashApp = `<title>App</title><link rel=canonical href="/"><body><a href="#top">Top</a><script src="https://widgets.example/w.js"></script><script>
fetch('/private/data');
fetch('/api/' + location.hash.replace(/^#!?\//, '')).then(r => r.json()).then(refs => {
  for (const href of refs) document.body.append(Object.assign(document.createElement('a'), {href, text: href}));
});</script>`

func TestARenderedCrawlKeepsItsMannersAndResumes(t *testing.T) {
	needBrowser(t)
	withLogin := func(next http.HandlerFunc) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if r.Header.Get("X-Key") != "secret" {
				t.Errorf("%s came without the credentials", r.URL)
			}
			next(w, r)
		}
	}
	links := func(list string) http.HandlerFunc { return withLogin(File("application/json", list)) }
	site := Serve(t, Routes{
		"/robots.txt": File("text/plain", "User-agent: *\nDisallow: /private/"),
		"/":           withLogin(HTML(hashApp)),
		"/old":        Redirect("/"),
		"/api/":       links(`["#/a?utm_source=x", "#!/b", "#/logout"]`),
		"/api/a":      links(`["#/", "/old#/c", "#/a#part"]`),
		"/api/b":      links(`["#/a"]`),
		"/api/c":      links(`["#/"]`),
	})
	u := newUser(t)
	u.run("crawl", site.URL, "--render", "--header", "X-Key: secret", "--max-pages", "2")
	out := u.run("crawl", "--resume", "latest", "--header", "X-Key: secret", "--max-pages", "9", "--format", "json", "--model", "reader")
	got := decode[ranking.Ranking](out)
	var urls []string
	for _, p := range got.Pages {
		urls = append(urls, fmt.Sprint(strings.TrimPrefix(p.URL, site.URL), " ", p.Outlinks, " ", p.Rendered, " ", p.Rank > 0))
	}
	slices.Sort(urls)
	if want := []string{"/ 3 true true", "/#!/b 1 true true", "/#/a 2 true true", "/#/c 1 true true"}; !slices.Equal(urls, want) {
		t.Errorf("got %q", urls)
	}
	if !slices.Equal(got.Skipped, []page.Skip{{URL: site.URL + "/#/logout", Reason: page.SkipAction}}) {
		t.Errorf("skipped %v", got.Skipped)
	}
	if site.Count("/private/data")+site.Count("/api/logout") > 0 || site.Count("/api/a") != 1 {
		t.Errorf("requested %q", site.Requested())
	}
	wantText(t, out.stderr, "robots.txt forbids scripts or data that pages need")
	u.run("rank", "latest").says("Not loaded  requests to widgets.example")
	if isOff := strings.Contains(out.stderr, "sandbox is off"); os.Geteuid() == 0 && !isOff {
		t.Errorf("root is not told of the sandbox: %s", out.stderr)
	}
}

func TestTheDemosLayoutFindings(t *testing.T) {
	needBrowser(t)
	u := newUser(t)
	args := []string{"demo", "--latency", "0", "--format", "json", "--layout", "3", "--paid-query", "?utm_source=feed"}
	got := decode[audit.Report](u.run(args...))
	var measured, found []string
	for _, m := range got.Layouts {
		measured = append(measured, weburl.Path(m.URL))
	}
	const planted = "/trending/harbour-stars-then-and-now"
	if !slices.Equal(measured, []string{"/deals/slideshow", planted, "/sport/"}) {
		t.Errorf("most spend comes first, but got %q", measured)
	}
	for _, f := range got.Findings {
		if !f.IsMeasured {
			continue
		}
		found = append(found, f.Code+" "+string(f.Severity))
		if weburl.Path(f.URL) != planted || f.Source == "" || !strings.Contains(f.Detail, f.Source) || f.Cost != 211.2 {
			t.Errorf("finding %+v", f)
		}
	}
	slices.Sort(found)
	want := []string{
		"fast-refresh medium", "hidden-slot high", "high-ad-density medium", "large-sticky-ad medium", "more-ads-for-paid-visits high", "stacked-slots high",
	}
	if !slices.Equal(found, want) {
		t.Errorf("found %q", found)
	}
	at := slices.IndexFunc(got.Pages, func(p ranking.Page) bool { return weburl.Path(p.URL) == planted })
	if l := got.Pages[at].Layout; len(l.Mobile.Slots) != 5 || len(l.Paid.Desktop.Slots) != 10 || l.Mobile.Picture != nil {
		t.Errorf("layout %+v", l)
	}

	report := filepath.Join(u.folder, "report.html")
	u.run("report", "latest", "-o", report)
	tab := testbrowser.Open(t)
	tab.Go("file://" + report)
	tab.Await("Where the ads sit", "As a paid visit", "Slot 3 lies on slot 2")
	if pictures := testbrowser.Evaluate[int](tab, `[...document.querySelectorAll('.picture img')].filter(i => i.naturalWidth).length`); pictures != 8 {
		t.Errorf("%d pictures", pictures)
	}
	tab.Look("layout")
}

func TestOnlyTheBrowserProvesAHiddenSlotOrItsEnd(t *testing.T) {
	needBrowser(t)
	story := func(script string) http.HandlerFunc {
		return HTML(`<meta name=viewport content="width=device-width"><a href=/b>b</a><main><p style="height:3000px">Text</p>
<div id=div-gpt-ad-1 style="display:none"></div></main><script src="https://ads.example/tag/js/gpt.js"></script><script>
googletag.defineSlot('/7700/a', [300, 250], 'div-gpt-ad-1').addService(googletag.pubads());
googletag.enableServices();
googletag.display('div-gpt-ad-1');` + script + `</script>`)
	}
	site := Serve(t, Routes{
		"/":        story(`setTimeout(() => document.querySelector('main div').style.display = '', 2000); setInterval(() => googletag.pubads().refresh(), 20000)`),
		"/b":       story(`window.apstag = {_Q: [['i', [{pubID: 4000 + 1}]]]}`),
		"/ads.txt": File("text/plain", "aps.amazon.com, 4002, DIRECT"),
	})
	u := newUser(t)
	findings := func(args ...string) (list []string) {
		for _, f := range decode[audit.Report](u.run(append([]string{"audit", site.URL, "--format", "json"}, args...)...)).Findings {
			list = append(list, fmt.Sprint(f.Code, " ", f.Severity, " ", weburl.Path(f.URL)))
		}
		return slices.Sorted(slices.Values(list))
	}
	if got := findings("--layout", "2", "--min-refresh", "15s"); !slices.Equal(got, []string{"hidden-slot high /b", "unauthorized-seller high /b"}) {
		t.Errorf("measured: %q", got)
	}
	if got := findings(); !slices.Equal(got, []string{"hidden-slot low /", "hidden-slot low /b"}) {
		t.Errorf("as served: %q", got)
	}
	if got := decode[diff.Diff](u.run("diff", "1", "2", "--format", "json")); len(got.ResolvedFindings) > 0 {
		t.Errorf("a run that measured nothing resolves %v", got.ResolvedFindings)
	}
}

func TestBadBrowserOptionsAreRefused(t *testing.T) {
	site := Serve(t, Routes{"/": Links()})
	u := newUser(t)
	u.fails(exitUsage, []string{"audit", site.URL, "--paid-query", "a=b"}, "give --layout too")
	u.fails(exitUsage, []string{"audit", site.URL, "--layout", "1", "--max-mobile-density", "30"}, "give 30% as 0.3")
	u.fails(exitUsage, []string{"crawl", site.URL, "--render-allow", "cdn.example/app.js"}, "is not a host")
	u.fails(exitFailed, []string{"audit", site.URL, "--layout", "1", "--browser", "no-such-browser"}, "install Chromium")
	if len(site.Requested()) > 0 {
		t.Errorf("requested %q", site.Requested())
	}
}
