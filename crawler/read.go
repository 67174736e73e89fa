package crawler

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/weburl"
)

// read fills in a page from its response, and returns any symptom that it shows.
func (c *Crawler) read(p *page.Page, r *fetch.Response) (symptom string) {
	const fewLinks = 10
	html, queries := htmlscan.Decode(r.Body, r.Header.Get("Content-Type"))
	options, finder := htmlscan.Options{XHTML: p.ContentType == xhtml, Agent: productToken}, c.markers.Finder(p.URL)
	if !c.config.SkipAds {
		options.Watcher = finder
	}
	doc := htmlscan.Scan(html, options)
	p.Ads = finder.Ads()
	if r.Body != nil {
		p.Size = int64(len(r.Body))
	}
	if r.Cut != nil {
		p.Problem = "cut short: " + r.Cut.Error()
	}
	directives := headerDirectives(r.Header.Values("X-Robots-Tag")) + doc.Robots
	resolve := c.resolver(p.URL, doc.Base, queries)
	p.Title, p.Noindex = doc.Title, forbids(directives, "noindex")
	if doc.Canonical != "" {
		p.Canonical, _ = resolve(doc.Canonical)
	}
	if !p.Broken() { // an error page is a dead end, whatever menu it shows
		setLinks(p, doc.Links, resolve, forbids(directives, "nofollow"))
	}
	if len(p.Links) < fewLinks && c.scope.unanchored.Load() {
		return symptomOf(r, html, &doc)
	}
	return ""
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
func setLinks(p *page.Page, mentions []htmlscan.Link, resolve func(string) (string, bool), allNofollow bool) {
	position := make(map[string]int, min(len(mentions), 64))
	for _, mention := range mentions {
		url, ok := resolve(mention.Ref)
		if !ok || url == p.URL {
			continue
		}
		link := page.Link{URL: url, Anchor: mention.Text, Sponsored: htmlscan.HasWord(mention.Rel, "sponsored")}
		link.Nofollow = allNofollow || link.Sponsored ||
			htmlscan.HasWord(mention.Rel, "nofollow") || htmlscan.HasWord(mention.Rel, "ugc")
		if i, seen := position[url]; seen {
			p.Links[i].Merge(link)
		} else if len(p.Links) < maxPageLinks {
			position[url] = len(p.Links)
			p.Links = append(p.Links, link)
		} else {
			p.Problem = fmt.Sprintf("cut short: more than %d links", maxPageLinks)
		}
	}
	p.Links = slices.Clone(p.Links) // without the room to grow, as it is kept
}

// headerDirectives joins the X-Robots-Tag rules that are not addressed to
// another crawler, as in "googlebot: nofollow".
func headerDirectives(values []string) string {
	var ours strings.Builder
	for _, value := range values {
		applies := true
		for rule := range strings.SplitSeq(strings.ToLower(value), ",") {
			name, rest, hasColon := strings.Cut(rule, ":")
			name = strings.TrimSpace(name)
			if hasColon && !strings.HasPrefix(name, "max-") && name != "unavailable_after" && !strings.Contains(name, " ") {
				applies, rule = name == productToken || name == "*", rest
			}
			if applies {
				ours.WriteString("," + rule)
			}
		}
	}
	return ours.String()
}

func forbids(directives, word string) bool {
	for rule := range strings.SplitSeq(directives, ",") {
		// "max-image-preview: none" is not the rule "none".
		if htmlscan.HasWord(rule, word) || strings.EqualFold(strings.TrimSpace(rule), "none") {
			return true
		}
	}
	return false
}
