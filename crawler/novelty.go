package crawler

import (
	"cmp"
	"hash/maphash"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/weburl"
)

// novelty remembers what the site has shown so far, to tell a page that brings
// something new from more of the same. Numbers do not make a text new, because a
// calendar or a counter changes nothing else.
type novelty struct {
	// The hashes seen are in two generations, and the older is dropped when the
	// newer is full. What is forgotten counts as new, which errs toward crawling.
	recent, older map[uint64]struct{}
	seed          maphash.Seed
}

const generation = 1 << 19

// isNew remembers a hash, and reports whether that was the first time.
func (n *novelty) isNew(hash uint64) bool {
	if _, seen := n.recent[hash]; seen {
		return false
	}
	_, seen := n.older[hash]
	if len(n.recent) == generation {
		n.recent, n.older = map[uint64]struct{}{}, n.recent
	}
	n.recent[hash] = struct{}{}
	return !seen
}

// candidate is a page whose novelty is in question.
type candidate struct {
	*answer
	title, parentTitle string
	// leadsOn is set if it links to URLs that are still to be fetched.
	leadsOn bool
	ahead   []*entry
	// isTwin is set if its canonical URL makes it a view of a page that is already known.
	isTwin bool
	// namesHome is set if that page is the start page, which a misconfigured site has on all its pages.
	namesHome bool
}

// bringsNews also notes on the page whether its text was new, for a resumed crawl to go by.
func (n *novelty) bringsNews(c candidate) bool {
	p := c.page
	if p.Broken() || p.Soft404 {
		return false
	}
	if !p.IsHTML() { // A file is new, unless it is a feed or a calendar that any page can offer of itself.
		return !strings.Contains(p.ContentType, "xml") && !strings.Contains(p.ContentType, "json") && p.ContentType != "text/calendar"
	}
	distrustsTitle := c.isTwin && !c.namesHome
	if n.hasNewTitle(c) && !distrustsTitle {
		return true
	}
	steps, cites := citations(p.URL, c.ahead)
	if cites && !c.isTwin && n.isNew(steps) {
		return true
	}
	if !c.isRemembered {
		p.RepeatsText = true
		for _, passage := range c.passages {
			// A filtered list has a heading of its own, so a twin needs a whole sentence.
			if n.isNew(uint64(passage)) && (passage.IsLong() || !distrustsTitle) {
				p.RepeatsText = false
			}
		}
	}
	return !p.RepeatsText
}

func (n *novelty) hasNewTitle(c candidate) bool {
	hasNewWords := n.isNew(htmlscan.Skeleton(c.title))
	if c.leadsOn {
		echoesItsURL := strings.Contains(c.title, pathOf(c.page.URL))
		return hasNewWords && !echoesItsURL
	}
	// "Story 4711" is a page of its own. "Page 4711" is not, but that leads on.
	return hasNewWords || hasOwnNumber(c.title, c.parentTitle) && n.isNew(maphash.String(n.seed, c.title))
}

// titleOf lets the path stand in for a missing title.
func titleOf(p *page.Page) string { return cmp.Or(p.Title, pathOf(p.URL)) }

func pathOf(url string) string {
	path, _, _ := strings.Cut(weburl.Path(url), "?")
	return path
}

var (
	digits    = regexp.MustCompile(`\d+`)
	timeOfDay = regexp.MustCompile(`\d\d?:\d\d`)
)

// hasOwnNumber reports a number that is no date, and is not handed down from the page before.
func hasOwnNumber(title, parentTitle string) bool {
	inherited := digits.FindAllString(parentTitle, -1)
	isOwn := func(number string) bool { return !slices.Contains(inherited, number) }
	return !isDate(title) && slices.ContainsFunc(numbersIn(title), isOwn)
}

func numbersIn(title string) []string {
	return digits.FindAllString(timeOfDay.ReplaceAllString(title, ""), -1)
}

// isDate reports that a title's numbers are a year and one or two small ones, in any language and order.
func isDate(title string) bool {
	const yearDigits = 4
	years, small := 0, 0
	numbers := numbersIn(title)
	for _, number := range numbers {
		if len(number) == yearDigits {
			years++
		} else if len(number) <= 2 {
			small++
		}
	}
	return years == 1 && (small == 1 || small == 2) && len(numbers) == years+small
}
