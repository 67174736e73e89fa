package crawler

import (
	"cmp"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/urltable"
	"github.com/siterank/siterank/internal/web/cookies"
)

// entry is what is known of one URL in scope. There may be millions, so the small fields stand together.
type entry struct {
	url, anchor string
	// held is why the URL is not queued, until a better link lifts that.
	held page.Reason
	// from is the page that led to it, as the trap guard sees that.
	from    *lineage
	answer  *answer
	waiting []*entry // queued URLs whose chains stand here

	// steps are the requests of its chain that carry cookies, by their place in
	// it. A step is an entry outside the frontier, which stands for one inside.
	steps     map[int]*entry
	standsFor *entry
	cookies   *cookies.Jar

	depth int // of the layer that it is queued for
	// sponsoredFrom and actsFrom are the depths from which it is known as a paid link and as an action, or 0.
	sponsoredFrom, actsFrom int
	// mentions counts the pages that link to it.
	mentions int
	repeats  int // as in its question

	queued, requested bool
	reported          bool // as a page, a redirect or a skip
	// isLegal is set if a link says that it is a privacy policy or terms.
	isLegal bool
	// isCleared is set once the trap guard has let it through.
	isCleared bool
	// isUnlikely is set once a visit has listed it as unlikely to be fetched, and
	// isPastLimit while it is also in the queue.
	isUnlikely, isPastLimit bool
}

// own returns the frontier's entry for the URL.
func (e *entry) own() *entry { return cmp.Or(e.standsFor, e) }

// isOverlooked reports that the URL was passed over as part of a trap, which it is no longer.
func (e *entry) isOverlooked() bool { return !e.requested && e.answer == nil && !e.from.isShut() }

// frontier is the set of URLs seen, and the queue of the next layer.
type frontier struct {
	config   *Config
	entries  urltable.Table[entry]
	next     []*entry
	isAction func(url string) bool
	queued   int // in this layer and the next, and not yet reported
	outlook  outlook
}

func newFrontier(config *Config, isAction func(url string) bool) *frontier {
	return &frontier{config: config, isAction: isAction}
}

func (f *frontier) entry(url string) *entry {
	e, isNew := f.entries.Add(url)
	if isNew {
		e.url, e.repeats = url, repeatsIfItMatters
	}
	return e
}

// admit queues what a page's links lead to. It returns those of its URLs that wait for the next layer.
func (f *frontier) admit(p *page.Page) (ahead []*entry) {
	for i := range p.Links {
		link := &p.Links[i]
		if link.External {
			continue
		}
		e := f.entry(link.URL)
		f.noteMention(e, link, p.Depth)
		switch {
		case e.queued || e.reported:
		case e.actsFrom > 0:
			e.held = page.SkipAction
			f.outlook.doubt(e)
		case link.Sponsored:
			if e.held == "" || e.held == page.SkipNofollow {
				e.held, e.sponsoredFrom = page.SkipSponsored, p.Depth+1
				f.outlook.doubt(e)
			}
		case !f.config.Nofollow.Passes(*link):
			e.held = cmp.Or(e.held, page.SkipNofollow)
		case f.config.MaxDepth >= 0 && p.Depth >= f.config.MaxDepth:
			e.held = page.SkipMaxDepth
			f.outlook.doubt(e)
		default:
			f.queue(e, p.Depth+1)
		}
		if e.queued && !e.reported && e.depth > p.Depth {
			ahead = append(ahead, e)
		}
	}
	return ahead
}

func (f *frontier) noteMention(e *entry, link *page.Link, depth int) {
	// One copy of the URL, and of its usual anchor text, serves every link.
	link.URL = e.url
	e.anchor = cmp.Or(e.anchor, link.Anchor)
	if link.Anchor == e.anchor {
		link.Anchor = e.anchor
	}
	e.mentions++
	e.isLegal = e.isLegal || link.Legal
	acts := link.Action && !f.config.FollowActions || e.mentions == 1 && f.isAction(e.url)
	if acts && e.actsFrom == 0 {
		e.actsFrom = depth + 1
	}
}

func (f *frontier) queue(e *entry, depth int) {
	e.queued, e.depth = true, depth
	f.queued++
	f.next = append(f.next, e)
	f.outlook.line = append(f.outlook.line, e)
}

// takeLayer returns the URLs that are queued, and starts an empty queue for the layer after them.
func (f *frontier) takeLayer() []*entry {
	layer := f.next
	f.next = nil
	for _, e := range layer {
		e.repeats = repeatsFor(e)
	}
	return layer
}

// holdBack takes a URL of the current layer out of the queue.
func (f *frontier) holdBack(e *entry, reason page.Reason) {
	e.queued, e.held = false, reason
	f.queued--
	f.outlook.leave(e)
	f.outlook.doubt(e)
}

// isPaid reports that only sponsored links lead to the URL.
func (f *frontier) isPaid(url string) bool {
	e := f.entries.Find(url)
	return e != nil && e.sponsoredFrom > 0 && !e.queued
}

func (f *frontier) report(e *entry) {
	e.reported = true
	if e.queued {
		f.queued--
		f.outlook.leave(e)
	}
}

// leftovers lists the URLs that were never fetched; those still queued get the reason.
func (f *frontier) leftovers(reason page.Reason) []page.Skip {
	var skips []page.Skip
	for e := range f.entries.All() {
		switch {
		case e.reported:
		case e.queued:
			skips = append(skips, page.Skip{URL: e.url, Reason: reason})
		case e.held != "":
			skips = append(skips, page.Skip{URL: e.url, Reason: e.held})
		}
	}
	return skips
}
