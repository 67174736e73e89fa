package testsite

import (
	"net/http"
	"strings"

	"github.com/siterank/siterank/crawler/page"
)

// Origin is the address of sketched sites. It is never resolved.
const Origin = "https://site.example"

// Sketch returns the crawl of a made-up site, with no server behind it. Each line
// is a page's path and the paths that it links to, as in "/ /a /b".
func Sketch(lines ...string) *page.Site {
	site := new(page.Site)
	for _, line := range lines {
		paths := strings.Fields(line)
		p := &page.Page{URL: Origin + paths[0], Status: http.StatusOK, ContentType: "text/html"}
		for _, path := range paths[1:] {
			p.Links = append(p.Links, page.Link{URL: Origin + path})
		}
		site.Pages = append(site.Pages, p)
	}
	return site
}
