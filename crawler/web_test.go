package crawler

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/andybalholm/brotli"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/web/weburl"
)

func TestLinksAreRequestedAsABrowserWould(t *testing.T) {
	c := crawl(t, Routes{"*": leaf, "/": HTML(`<base href="/docs/"><A HREF=a></A><a href=" /wrap
ped "></a><a href="\back\slash"></a><a href="/v#a"></a><a href="/%76"></a><a href="/v;jsessionid=1?utm_source=x"></a>
		<a href="/caf%c3%a9"></a><a href="/café"></a><a href="/v/"></a><a href="/V"></a><a href="/q?flag"></a><a href="/q?"></a>
		<a href="/i.php?/topic/7"></a><a href="/q?b=1&amp;a=2"></a><a href="/a|b[c]"></a><a href="mailto:x@h.example"></a>`)},
		func(c *Config) { c.Concurrency = 1 })
	want := "/robots.txt / /" + madeUpName + " /docs/a /wrapped /back/slash /v /caf%C3%A9 /v/ /V /q?flag /q? /i.php?/topic/7 /q?b=1&a=2 /a|b[c] /sitemap.xml"
	if got := strings.Join(c.server.Requested(), " "); got != want {
		t.Errorf("requested %s\n     want %s", got, want)
	}
}

func TestCharsets(t *testing.T) {
	in := func(e encoding.Encoding, contentType, html string) http.HandlerFunc {
		text, _ := e.NewEncoder().String(html)
		return File(contentType, text)
	}
	const russian = "<title>Привет</title><a href='/я?я'></a>"
	c := crawl(t, Routes{
		"/":       Links("/meta", "/header", "/bom", "/wide", "/sjis"),
		"/meta":   in(charmap.Windows1251, "text/html", "<meta charset=windows-1251>"+russian),
		"/header": in(charmap.Windows1251, "text/html; charset=windows-1251", "<meta charset=windows-1251>"+russian),
		"/bom":    in(unicode.UTF8BOM, "text/html; charset=windows-1251", russian),
		"/wide":   in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "text/html", russian),
		"/sjis":   in(japanese.ShiftJIS, "text/html", "<meta charset=Shift_JIS><title>表示</title><a href='/表'></a>"),
	})
	for path, want := range map[string]string{
		"/meta": "Привет /%D1%8F?%FF", "/header": "Привет /%D1%8F?%FF", "/bom": "Привет /%D1%8F?%D1%8F",
		"/wide": "Привет /%D1%8F?%D1%8F", "/sjis": "表示 /%E8%A1%A8",
	} {
		if p := c.page(path); c.local(p.Title+" "+p.Links[0].URL) != want {
			t.Errorf("%s: %+v", path, p)
		}
	}
}

func packed(wrap func(io.Writer) io.WriteCloser, text string) string {
	var out bytes.Buffer
	w := wrap(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func gzipped(text string) string {
	return packed(func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) }, text)
}

func TestWhatAPageRecords(t *testing.T) {
	const html = "<title>T</title><link rel=canonical href=/c><meta name=robots content=NOINDEX>"
	c := crawl(t, Routes{
		"/":      Links("/bare", "/xhtml", "/gzip", "/br", "/text", "/gone"),
		"/bare":  File("", "\ufeff"+html),
		"/xhtml": File("application/xhtml+xml", html),
		"/gzip":  WithHeader("Content-Encoding", "gzip", HTML(gzipped(html))),
		"/br":    WithHeader("Content-Encoding", "br", HTML(packed(func(w io.Writer) io.WriteCloser { return brotli.NewWriter(w) }, html))),
		"/text":  File("text/plain", "<a href=/no>"),
		"/gone": func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(http.StatusGone)
			_, _ = io.WriteString(w, "<html><a href=/no>")
		},
	})
	c.want("/@0 /bare@1 /xhtml@1 /gzip@1 /br@1 /text@1 /gone@1(410)")
	for _, p := range c.Pages[1:5] {
		if p.Title != "T" || c.local(p.Canonical) != "/c" || !p.Noindex || p.Size < int64(len(html)) || p.ResponseTime <= 0 || !p.IsHTML() {
			t.Errorf("%+v", p)
		}
	}
	if p := c.page("/text"); p.ContentType != "text/plain" || p.Size != 12 {
		t.Errorf("%+v", p)
	}
}

// endless writes until the client hangs up, within bounds.
func endless(contentType, chunk string, pause time.Duration) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		File(contentType, "<a href=/found></a>")(w, r)
		for start := time.Now(); r.Context().Err() == nil && time.Since(start) < 20*time.Second; time.Sleep(pause) {
			_, _ = io.WriteString(w, chunk)
			_ = http.NewResponseController(w).Flush()
		}
	}
}

func TestAPagePastALimitIsFlaggedAndTheCrawlGoesOn(t *testing.T) {
	t.Parallel()
	long, filler := "/"+strings.Repeat("x", maxURLLength), strings.Repeat(" ", 1<<14)
	c := crawl(t, Routes{
		"/":        Links("/video", "/endless", "/drip", "/bomb", "/silent", long),
		"/video":   endless("video/mp4", filler, 0),
		"/endless": endless("text/html", filler, 0),
		"/drip":    endless("text/html", " ", 50*time.Millisecond),
		"/bomb":    WithHeader("Content-Encoding", "gzip", HTML(gzipped(strings.Repeat(filler, 200)))),
		"/silent":  func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"/found":   leaf,
	}, func(c *Config) { c.MaxBodySize, c.Timeout = 1<<18, time.Second })
	c.want("/@0 /video@1 /endless@1 /drip@1 /bomb@1 /silent@1(0) /found@2 " + long + "!url-too-long")
	for path, want := range map[string]string{"/endless": "larger than 256 KiB", "/bomb": "larger than", "/drip": "timed out", "/silent": "timed out"} {
		wantText(t, c.page(path).Problem, want)
	}
	if video := c.page("/video"); video.Problem != "" || video.Size != 0 || c.page("/bomb").Size != 1<<18 {
		t.Errorf("video %+v, bomb %+v", video, c.page("/bomb"))
	}
}

func TestTooManyLinksAreCut(t *testing.T) {
	var html strings.Builder
	for i := range maxPageLinks + 1 {
		fmt.Fprintf(&html, "<a href=%d>", i)
	}
	p := crawl(t, Routes{"/": HTML(html.String())}, func(c *Config) { c.MaxPages = 1 }).page("/")
	if wantText(t, p.Problem, "links"); len(p.Links) != maxPageLinks {
		t.Errorf("%d links", len(p.Links))
	}
}

func TestRobots(t *testing.T) {
	t.Parallel()
	routes := Routes{
		"/robots.txt": Redirect("/rules"), "/rules": File("text/plain", "\ufeffUser-agent: *\nDisallow: /*private"),
		"/": Links("/a/private", "/hop", "/open"), "/hop": Redirect("/private"), "*": leaf,
	}
	c := crawl(t, routes)
	if c.want("/@0 /open@1 /a/private!robots /private!robots"); !c.Complete() || c.server.Count("/private") > 0 {
		t.Errorf("requested %v", c.server.Requested())
	}
	crawl(t, routes, func(c *Config) { c.IgnoreRobots = true }).want("/@0 /a/private@1 /private@1 /open@1")

	for want, handler := range map[string]http.HandlerFunc{"cannot be read (it answered 500": Status(500), "forbids": HTML("User-agent: siterank\nDisallow: /")} {
		c := tryCrawl(t, Serve(t, Routes{"/robots.txt": handler, "/": leaf}))
		if wantText(t, fmt.Sprint(c.err), "robots.txt", want, "--ignore-robots"); c.server.Count("/") > 0 {
			t.Error("the start page was requested")
		}
	}
}

func TestSitemapsGiveOrphans(t *testing.T) {
	urlset := func(paths ...string) string {
		return "\n<?xml version='1.0'?><urlset><url><loc>" + strings.Join(paths, "</loc></url><url><loc>") + "</loc></url></urlset>"
	}
	server := Serve(t, Routes{
		"/robots.txt": HTML("Sitemap: /index.xml\nSitemap: /error.xml\nSitemap: https://elsewhere.example/s.xml"),
		"/index.xml": HTML("<sitemapindex><sitemap><loc>/a.xml.gz</loc></sitemap><sitemap><loc>/index.xml</loc></sitemap>" +
			"<sitemap><loc>/b.txt</loc></sitemap></sitemapindex>"),
		"/a.xml.gz":  WithHeader("Content-Encoding", "gzip", File("application/gzip", gzipped(gzipped(urlset("/", "/linked", "/lost", "https://elsewhere.example/"))))),
		"/error.xml": HTML("<html>Sorry"), "/": Links("/linked"), "/linked": leaf,
	})
	server.Set("/b.txt", File("text/plain", server.URL+"/also\n"+server.URL+"/lost?utm_source=map"))
	c := tryCrawl(t, server)
	c.want("/@0 /linked@1")
	if wantText(t, c.warnings, "/error.xml was passed over", "another domain"); !slices.Equal(c.Orphans, []string{server.URL + "/also", server.URL + "/lost"}) {
		t.Errorf("orphans %v", c.Orphans)
	}
	if cut := tryCrawl(t, server, func(c *Config) { c.MaxPages = 1 }); cut.Orphans != nil {
		t.Errorf("a crawl that stopped short has the orphans %v", cut.Orphans)
	}
	if guessed := crawl(t, Routes{"/": leaf, "/sitemap.xml": HTML(urlset("/lost"))}); len(guessed.Orphans) != 1 {
		t.Errorf("orphans %v", guessed.Orphans)
	}
}

func TestAStartPageThatHidesItsSiteIsNamed(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"JavaScript shell":           HTML("<div id=root></div><script src=/app.js></script>"),
		"login wall":                 HTML("<form><input type=PASSWORD></form><a href=/reset></a>"),
		"--nofollow follow":          HTML("<meta name=robots content=nofollow><a href=/a></a><script></script>"),
		"iframe":                     HTML("<iframe src=/menu></iframe>"),
		"crawl https://new.example/": HTML(`<meta http-equiv=refresh content="0;url=https://new.example/">`),
		"request for consent":        titled("Your privacy choices", "/terms"),
		"only the start":             leaf,
	} {
		wantText(t, crawl(t, Routes{"/": handler}).warnings, want)
	}
	consent := Serve(t, Routes{"*": titled("Before you continue", "/terms")})
	wantText(t, fmt.Sprint(tryCrawl(t, Serve(t, Routes{"/": temporarily(consent.URL)})).err), weburl.Host(consent.URL), "--cookie")
	wantText(t, fmt.Sprint(tryCrawl(t, Serve(t, Routes{"/": titled("Just a moment...")})).err), "bot challenge")
	wantText(t, fmt.Sprint(tryCrawl(t, Serve(t, Routes{"/": Status(401)})).err), "401", "login wall")
	wantText(t, fmt.Sprint(tryCrawl(t, Serve(t, Routes{"/": WithHeader("cf-mitigated", "challenge", Status(403))})).err), "bot challenge")
}
