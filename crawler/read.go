package crawler

import (
	"fmt"
	"runtime"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/actions"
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
	doc := htmlscan.Scan(html, options)
	addHeaders(&doc, r.Header)

	resolve := c.resolver(p.URL, doc.Base, queries)
	p.Ads, p.Title, p.Noindex = finder.Ads(), doc.Title, forbids(doc.Robots, "noindex")
	if doc.Canonical != "" {
		p.Canonical, _ = resolve(doc.Canonical)
	}
	if !p.Broken() { // An error page is a dead end, whatever menu it shows.
		c.setLinks(p, doc.Links, resolve, forbids(doc.Robots, "nofollow"))
	}

	seen := wall.Page{Status: r.Status, Header: r.Header, HTML: html, Document: &doc}
	a := &answer{page: p, trouble: c.troubleOfPage(seen), passages: doc.Text.Passages}
	a.likeness = likeness{title: doc.Title, text: doc.Text.Whole, links: len(doc.Links), says: len(doc.Title) + doc.Text.Bytes}
	p.Soft404 = c.isSoft404(p.Status, a.likeness)
	p.Kind = pagekind.Of(p, &doc)
	if p.Kind == page.KindContent {
		p.Category = pagekind.Category(&doc)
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
		if queries != nil {
			ref = weburl.EncodeQuery(ref, queries)
		}
		url, ok := base.Resolve(ref)
		return tracking.Strip(url), ok
	}
}

// setLinks merges the mentions of each URL into one link.
func (c *Crawler) setLinks(p *page.Page, mentions []htmlscan.Link, resolve func(string) (string, bool), allNofollow bool) {
	position := make(map[string]int, min(len(mentions), 64))
	var inContent int32
	// Most mentions repeat an earlier one but for its fragment, and need not be resolved again.
	urls := make(map[string]string, min(len(mentions), 64))
	for _, mention := range mentions {
		ref := withoutFragment(mention.Ref)
		url, isKnown := urls[ref]
		if !isKnown {
			url = linkTarget(p.URL, ref, resolve)
			urls[ref] = url
		}
		if url == "" {
			continue
		}
		link := page.Link{URL: url, Anchor: mention.Text, Sponsored: htmlscan.HasWord(mention.Rel, "sponsored")}
		link.Nofollow = allNofollow || link.Sponsored ||
			htmlscan.HasWord(mention.Rel, "nofollow") || htmlscan.HasWord(mention.Rel, "ugc")
		link.Action = mention.Acts || c.credentials.Given() && actions.IsLogoutLabel(mention.Text)
		link.Legal = mention.IsLegal
		if mention.InContent {
			inContent++
			link.ContentPlace = inContent
		}
		if i, seen := position[url]; seen {
			p.Links[i].Merge(link)
		} else if len(p.Links) < maxPageLinks {
			position[url] = len(p.Links)
			if p.Links == nil {
				p.Links = make([]page.Link, 0, min(len(mentions), 48))
			}
			p.Links = append(p.Links, link)
		} else {
			p.Problem = fmt.Sprintf("cut short: more than %d links", maxPageLinks)
		}
	}
}

// withoutFragment keeps the #, as spaces before it are part of the URL and those at its end are not.
func withoutFragment(ref string) string {
	if at := strings.IndexByte(ref, '#'); at >= 0 {
		return ref[:at+1]
	}
	return ref
}

// linkTarget returns "" for a reference that is no link to another page.
func linkTarget(pageURL, ref string, resolve func(string) (string, bool)) string {
	url, ok := resolve(ref)
	if !ok || url == pageURL || isCDNStandIn(url) {
		return ""
	}
	return url
}

// isCDNStandIn spots the links that Cloudflare writes into pages: in place of each
// mailto: link, which a script then restores, and hidden ones that lure robots away.
func isCDNStandIn(url string) bool {
	path := weburl.Path(url)
	return strings.HasPrefix(path, "/cdn-cgi/l/email-protection") || strings.HasPrefix(path, "/cdn-cgi/content")
}
