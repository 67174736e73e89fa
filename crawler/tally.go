package crawler

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/siterank/siterank/internal/web/wall"
)

// tally counts what the user is warned of when the crawl ends.
type tally struct {
	unavailable, brokeOff, unfinished, soft404, toLogin examples
	// missesPages is set if a block or a break has kept links from the crawl.
	missesPages bool
}

// examples is a count of URLs, and the first of them.
type examples struct {
	count int
	first string
}

func (e *examples) add(url string) {
	e.count++
	e.first = cmp.Or(e.first, url)
}

func (e examples) String() string {
	if e.count == 1 {
		return e.first
	}
	return fmt.Sprintf("%s and %d more", e.first, e.count-1)
}

func (t *tally) add(a *answer, hasCredentials bool) {
	switch p, hop := a.page, a.redirect; {
	case a.refused.Hinders():
		t.missesPages = true
	case hop != nil && hasCredentials && wall.IsLoginAddress(hop.To) && !wall.IsLoginAddress(hop.From):
		t.toLogin.add(hop.From)
	case p == nil:
	case p.BrokeOff() && (p.Rendered || strings.Contains(p.Problem, "not rendered")):
		t.unfinished.add(fmt.Sprintf("%s (%s)", p.URL, strings.TrimPrefix(p.Problem, "cut short: ")))
		t.missesPages = true
	case p.BrokeOff():
		t.brokeOff.add(p.URL)
		t.missesPages = true
	case p.Unavailable():
		t.unavailable.add(p.URL)
	case p.Soft404:
		t.soft404.add(p.URL)
	}
}

func (w *walk) warnOfTally() {
	say := func(e examples, format string) {
		if e.count > 0 {
			w.warn(format, e)
		}
	}
	say(w.tally.unavailable, "no answer, 429 or 5xx came for %v, so the pages behind may be missing: --resume asks again")
	say(w.tally.brokeOff, "only a part arrived of %v, so the crawl is incomplete: --resume asks again, and --timeout allows more time")
	say(w.tally.unfinished, "the browser could not finish %v, so the crawl is incomplete: --resume tries again")
	say(w.tally.soft404, "soft 404: the site answers 200 for a page that does not exist, at %v")
	say(w.tally.toLogin, "a login was asked for in spite of the credentials, at %v: check that they are still valid")
}
