package crawler

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/wall"
	"github.com/siterank/siterank/internal/web/weburl"
)

const (
	fewLinks = 10
	// A crawl of no more pages than this has probably missed its site.
	tinyCrawl = 5

	javaScriptShell = "looks like a JavaScript shell: use --render to see the links that its scripts make"
)

// symptomOf says why a start page with few links might be hiding its site, and
// what to try. It completes the sentence "the start page …".
func symptomOf(p *page.Page, doc *htmlscan.Document, resolve func(string) (string, bool)) string {
	refresh, refreshes := resolve(doc.Refresh)
	frame, hasFrame := resolve(doc.Iframe)
	switch {
	case len(p.Links) >= fewLinks:
		return ""
	case p.Status == http.StatusUnauthorized || p.Status == http.StatusProxyAuthRequired || doc.HasPassword:
		return "looks like a login wall: give --basic-auth, --cookie or --header"
	case p.Status == http.StatusForbidden:
		return "may be behind a firewall: if it loads in a browser, ask the site's owner to let the crawler in"
	case p.Broken():
		return ""
	case refreshes && !weburl.SiteOf(p.URL, false).Holds(refresh):
		return "only refreshes to another host: crawl " + refresh
	case wall.AsksForConsent(p.URL, p.Title):
		return "looks like a request for consent: accept it in a browser, and pass the cookies that it sets with --cookie"
	case hasFrame && frame != p.URL && (!doc.HasScript || domain.Root(frame) == domain.Root(p.URL)):
		return "may keep its menu in an iframe, which holds no links of the page's own: try to crawl " + frame
	case doc.HasScript && !p.Rendered:
		return javaScriptShell
	}
	return ""
}

// warnIfTiny names the likely cause of a crawl that ran out of links at once.
func (w *walk) warnIfTiny() {
	symptom := w.startAnswer.symptom
	if w.pages == 1 && (symptom == "" || symptom == javaScriptShell) {
		symptom = cmp.Or(w.whyNoLinkWasFollowed(), symptom, w.whyScriptsMadeNoLink(), "has no link in scope")
	}
	switch {
	case w.pages == 1:
		w.warn("only the start page was crawled: it %s", symptom)
	case w.pages <= tinyCrawl && symptom != "" && symptom != javaScriptShell:
		w.warn("the start page %s", symptom)
	}
}

// whyNoLinkWasFollowed goes by the first of the start page's links that a flag would let the crawl follow.
func (w *walk) whyNoLinkWasFollowed() string {
	start := w.startAnswer.page
	for _, link := range start.Links {
		e := w.frontier.entries.Find(link.URL)
		switch {
		case e != nil && e.held == page.SkipNofollow:
			return "marks its links as nofollow: use --nofollow follow"
		case e != nil && e.answer != nil && e.answer.refused == page.SkipRobots:
			return "links only to pages that robots.txt forbids: use --ignore-robots if the site is yours"
		case e == nil && w.scope.site.Holds(link.URL):
			return "links only to pages that --include or --exclude leave out"
		case e == nil && domain.Root(link.URL) == domain.Root(start.URL):
			return fmt.Sprintf("links to another host of its domain: crawl %s/, or use --subdomains", weburl.Origin(link.URL))
		}
	}
	return ""
}

func (w *walk) whyScriptsMadeNoLink() string {
	for _, refused := range w.Refused() {
		if slices.Contains(refused.Reasons, page.RefusedHost) {
			return fmt.Sprintf("has no link in scope, and may need what it was not let load: try --render-allow %s", refused.Host)
		}
	}
	return ""
}
