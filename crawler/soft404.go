package crawler

import (
	"context"
	"net/http"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/wall"
	"github.com/siterank/siterank/internal/web/weburl"
)

// madeUpName is the same in every crawl, so that a site's owner can tell it in the logs.
const madeUpName = "siterank-no-such-page-5f1c9e"

// likeness is what it takes to tell that two pages are the same.
type likeness struct {
	title string
	text  uint64
	links int
	// says is the length of its title and its text outside links.
	says int
}

// learnHowPagesGoMissing requests a page that cannot exist. If the site answers
// with 200, any other page that looks the same does not exist either. An answer
// that says nothing, or is the start page as with a JavaScript shell, shows nothing.
func (w *walk) learnHowPagesGoMissing(ctx context.Context, start *answer) {
	url := w.madeUpURL(start.page)
	if !w.scope.holds(url) {
		return
	}
	a := w.ask(ctx, question{url: url, cookies: w.cookies, once: true})
	isPage := a.trouble == nil && a.page != nil && a.page.Status == http.StatusOK
	if isPage && a.likeness != start.likeness && a.likeness.says >= len("Oops") {
		w.missing = &a.likeness
	}
}

func (c *Crawler) isSoft404(status int, looks likeness) bool {
	const littleText = 1000
	if status != http.StatusOK {
		return false
	}
	if c.missing != nil && looks == *c.missing {
		return true
	}
	// An article about the error has the title too, but has text of its own.
	hasTheSitesTitleForIt := c.missing != nil && looks.title == c.missing.title
	return (hasTheSitesTitleForIt || looks.says < littleText) && wall.SaysMissing(looks.title)
}

// madeUpURL is a hash route if the start page links to nothing else, as it is then the app that says what exists.
func (w *walk) madeUpURL(start *page.Page) string {
	url, _ := weburl.NewBase(w.scope.start).Resolve(madeUpName) // A plain name always resolves.
	asRoute := url
	for _, link := range start.Links {
		address, route := weburl.CutRoute(link.URL)
		switch {
		case link.External:
		case route == "":
			return url
		default:
			asRoute = address + route[:strings.IndexByte(route, '/')+1] + madeUpName
		}
	}
	return asRoute
}
