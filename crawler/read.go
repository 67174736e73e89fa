package crawler

import (
	"runtime"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/pagekind"
	"github.com/siterank/siterank/internal/web/wall"
	"github.com/siterank/siterank/internal/web/weburl"
)

const largePage = 2 << 20

// largeScans lets no more large pages be scanned at once than there are processors
// to do it, because a scan may need a decoded copy of twice the page's size.
var largeScans = make(chan struct{}, runtime.GOMAXPROCS(0))

// read fills in a page from its response.
func (c *Crawler) read(p *page.Page, r *fetch.Response) *answer {
	if r.Body != nil {
		p.Size = int64(len(r.Body))
	}
	p.Rendered = r.IsRendered
	if r.Cut != nil {
		p.Problem = "cut short: " + r.Cut.Error()
	}
	if p.Size > largePage {
		largeScans <- struct{}{}
		defer func() { <-largeScans }()
	}
	html, queries := htmlscan.Decode(r.Body, r.Header.Get("Content-Type"))
	r.Body = nil // A page in another encoding has been copied, and need not be held twice.
	options := htmlscan.Options{XHTML: p.ContentType == xhtml, Agent: productToken, Echo: weburl.Path(p.URL)}
	options.IsSelf = func(ref string) bool {
		url, _ := c.resolver(p.URL, "", queries)(ref)
		return url == p.URL || strings.HasPrefix(p.URL, url+"?")
	}
	finder := c.markers.Finder(p.URL)
	if !c.config.SkipAds {
		options.Watcher = finder
	}
	room, _ := scratches.Get().(*scratch)
	defer room.release()
	options.Links = room.mentions
	doc := htmlscan.Scan(html, options)
	addHeaders(&doc, r.Header)
	room.mentions = doc.Links

	resolve := c.resolver(p.URL, doc.Base, queries)
	p.Ads, p.Title, p.Noindex = finder.Ads(), doc.Title, forbids(doc.Robots, "noindex")
	if doc.Canonical != "" {
		p.Canonical, _ = resolve(doc.Canonical)
	}
	if weburl.RouteOf(p.URL) != "" && weburl.RouteOf(p.Canonical) == "" {
		p.Canonical = "" // It is that of the shell which all the routes share.
	}
	if !p.Broken() { // An error page is a dead end, whatever menu it shows.
		c.setLinks(p, room, resolve, forbids(doc.Robots, "nofollow"))
	}

	seen := wall.Page{Status: r.Status, Header: r.Header, HTML: html, Document: &doc}
	a := &answer{page: p, trouble: c.troubleOfPage(seen), passages: doc.Text.Passages}
	a.likeness = likeness{title: doc.Title, text: doc.Text.Whole, links: len(doc.Links), says: len(doc.Title) + doc.Text.Bytes}
	p.Soft404 = c.isSoft404(p.Status, a.likeness)
	p.Kind = pagekind.Of(p, &doc)
	if p.Kind == page.KindContent {
		p.Category = strings.Clone(pagekind.Category(&doc))
	}
	if c.scope.unanchored.Load() {
		a.symptom = symptomOf(p, &doc, resolve)
	}
	return a
}

func (c *Crawler) resolver(url, baseRef string, queries encoding.Encoding) func(ref string) (string, bool) {
	base, tracking := weburl.NewBase(url), weburl.Tracking(c.config.StripParams)
	if declared, ok := base.Resolve(baseRef); ok {
		base = weburl.NewBase(declared)
	}
	return func(ref string) (string, bool) {
		route := c.routeOf(ref)
		if queries != nil {
			ref = weburl.EncodeQuery(ref, queries)
		}
		url, ok := base.Resolve(ref)
		return tracking.Strip(url + route), ok
	}
}
