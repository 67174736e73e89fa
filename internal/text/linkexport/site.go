package linkexport

import (
	"maps"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/weburl"
)

// applyScope keeps the site that holds the most pages, as a crawl would. A list
// of backlinks has no such site, and there all hosts are kept.
func (r *reading) applyScope(notef func(format string, args ...any)) {
	counts, main := map[weburl.Site]int{}, r.Site.Pages[0].URL
	for _, p := range r.Site.Pages {
		site := weburl.SiteOf(p.URL, false)
		counts[site]++
		if counts[site] > counts[weburl.SiteOf(main, false)] {
			main = p.URL
		}
	}
	scope := weburl.SiteOf(main, false)
	hasInnerLink := slices.ContainsFunc(r.Site.Pages, func(p *page.Page) bool {
		return scope.Holds(p.URL) && slices.ContainsFunc(p.Links, func(link page.Link) bool { return scope.Holds(link.URL) })
	})
	isCrawl := r.Tool == ScreamingFrog || r.Tool == Sitebulb || r.Tool == Advertools || r.find("targetnocrawlreason") >= 0
	if !hasInnerLink || len(counts) > 1 && !isCrawl {
		notef("its links run between sites, so the pages of all hosts are ranked together")
		return
	}
	notef("the pages of %s are ranked, and links to other sites count for nothing", weburl.Host(main))
	r.Site.Pages = slices.DeleteFunc(r.Site.Pages, func(p *page.Page) bool { return !scope.Holds(p.URL) })
	for _, p := range r.Site.Pages {
		for i := range p.Links {
			p.Links[i].External = !scope.Holds(p.Links[i].URL)
		}
	}
	for i, hop := range r.Site.Redirects {
		r.Site.Redirects[i].External = !scope.Holds(hop.To)
	}
	maps.DeleteFunc(r.answers, func(url string, _ answer) bool { return !scope.Holds(url) })
}

// Complete adds the pages that hold no link, if a link passes rank to them, and describes
// all pages as a crawl would. It returns the number of redirects whose end is unknown.
func (e *Export) Complete(nofollow page.Nofollow) (openRedirects int) {
	ends, open := e.Site.RedirectEnds(), map[string]bool{}
	for _, p := range e.Site.Pages {
		for _, link := range p.Links {
			if end, redirects := ends[link.URL]; redirects {
				link.URL = end
			}
			if nofollow.Passes(link) && e.answers[link.URL] == answered {
				e.page(link.URL)
			} else if e.answers[link.URL] == redirected && e.pages[link.URL] == nil {
				open[link.URL] = true
			}
		}
	}
	for _, p := range e.Site.Pages {
		e.describe(p)
	}
	return len(open)
}

// describe takes a page for sound, and for content, unless the export says otherwise.
func (e *Export) describe(p *page.Page) {
	const ok = 200
	p.Status, p.ContentType, p.Kind = ok, "text/html", page.KindContent
	if status, isKnown := e.Statuses[p.URL]; isKnown {
		p.Status = status
	}
	// The reader model tells by their titles whether pages with one canonical URL differ.
	p.Title, _, _ = strings.Cut(p.URL, "?")
	p.Canonical = e.canonicals[p.URL]
	if weburl.NamesAFile(p.URL) || e.resources[p.URL] && len(p.Links) == 0 {
		p.ContentType, p.Kind = "", page.KindFile
	}
	if p.Broken() {
		p.Kind = page.KindError
	}
}
