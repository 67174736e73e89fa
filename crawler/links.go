package crawler

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/actions"
	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/weburl"
)

// scratch is the room in which a page's links are gathered. It is used again, as
// making it anew for each page would cost a fifth of a crawl's processor time.
type scratch struct {
	mentions []htmlscan.Link
	links    []page.Link
	// byRef and byURL give places in links. Most mentions repeat an earlier
	// one but for its fragment, and need not be resolved again.
	byRef, byURL map[string]int
}

const noLink = -1

var scratches = sync.Pool{New: func() any { return &scratch{byRef: map[string]int{}, byURL: map[string]int{}} }}

// release lets go of the page's body. Clearing a large map costs as much as filling it, so that is not kept.
func (s *scratch) release() {
	const mostKept = 400
	clear(s.mentions)
	clear(s.links)
	if len(s.byRef) > mostKept {
		s.byRef, s.byURL = map[string]int{}, map[string]int{}
	}
	clear(s.byRef)
	clear(s.byURL)
	s.links = s.links[:0]
	scratches.Put(s)
}

// setLinks merges the mentions of each URL into one link.
func (c *Crawler) setLinks(p *page.Page, s *scratch, resolve func(string) (string, bool), allNofollow bool) {
	var inContent int32
	for i := range s.mentions {
		mention := &s.mentions[i]
		ref := mention.Ref
		if p.Rendered && isPlaceOnPage(ref) {
			continue
		}
		if c.routeOf(ref) == "" {
			ref = withoutFragment(ref)
		}
		place, isKnown := s.byRef[ref]
		if !isKnown {
			place = s.placeOf(p, linkTarget(p.URL, ref, resolve))
			s.byRef[ref] = place
		}
		if place == noLink {
			continue
		}
		link := c.linkOf(mention, allNofollow)
		if mention.InContent {
			inContent++
			link.ContentPlace = inContent
		}
		s.links[place].Merge(link)
	}
	if len(s.links) > 0 {
		p.Links = slices.Clone(s.links)
	}
	for i := range p.Links {
		p.Links[i].Anchor = strings.Clone(p.Links[i].Anchor) // It may be a part of the page's body.
	}
}

// placeOf starts a new link as nofollow, so that merging its first mention gives just that mention.
func (s *scratch) placeOf(p *page.Page, url string) int {
	place, isKnown := s.byURL[url]
	switch {
	case isKnown:
		return place
	case url == "":
		return noLink
	case len(s.links) == maxPageLinks:
		p.Problem = fmt.Sprintf("cut short: more than %d links", maxPageLinks)
		return noLink
	}
	s.byURL[url] = len(s.links)
	s.links = append(s.links, page.Link{URL: url, Nofollow: true})
	return len(s.links) - 1
}

func (c *Crawler) linkOf(mention *htmlscan.Link, allNofollow bool) page.Link {
	link := page.Link{Anchor: mention.Text, Legal: mention.IsLegal, Sponsored: htmlscan.HasWord(mention.Rel, "sponsored")}
	link.Nofollow = allNofollow || link.Sponsored || htmlscan.HasWord(mention.Rel, "nofollow") || htmlscan.HasWord(mention.Rel, "ugc")
	link.Action = mention.Acts || c.credentials.Given() && actions.IsLogoutLabel(mention.Text)
	return link
}

// isPlaceOnPage spots a reference such as #top. On a hash route's page it would otherwise lead to the app's first page.
func isPlaceOnPage(ref string) bool {
	return strings.HasPrefix(ref, "#") && !strings.HasPrefix(ref, "#/") && !strings.HasPrefix(ref, "#!/")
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
