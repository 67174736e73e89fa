package crawler

import (
	"cmp"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/cookies"
)

// advance follows a queued URL's redirects as far as the answers go, and has the
// walk come back to it when the next one arrives.
func (w *walk) advance(first *entry) {
	if chain, ended := w.trace(first); !ended {
		last := chain[len(chain)-1]
		last.waiting = append(last.waiting, first)
	}
}

// mostVisits is how often one chain may come to a URL. A check for a cookie takes two.
const mostVisits = 3

// trace returns the chain of redirects from a URL. If the chain has not ended,
// its last URL has been requested. What it finds depends on the answers alone,
// not on the order in which they came.
//
// Cookies that a redirect sets go along the rest of its chain. But a URL that
// has links of its own keeps the answer of a first visit, or a link to change
// the language would decide what that page is.
func (w *walk) trace(first *entry) (chain []*entry, ended bool) {
	var carried *cookies.Jar
	for e := first; ; {
		chain = append(chain, e)
		if !w.isAnswered(e) {
			return chain, false
		}
		hop := e.answer.redirect
		if hop == nil || !w.scope.holds(hop.To) || len(chain) > maxRedirects {
			return chain, true
		}
		carried = cmp.Or(e.answer.cookies, carried)
		e = w.frontier.entry(hop.To)
		visits := countOf(hop.To, chain)
		isLoop := visits > 0 && (carried == nil || e.reported || visits == mostVisits)
		if isLoop || w.isPaidOnly(e) {
			return chain, true
		}
		hasOwnLinks := e.reported || e.queued && e.depth <= w.depth
		if carried != nil && (visits > 0 || !hasOwnLinks) {
			e = first.stepWithCookies(len(chain), e, carried)
		}
	}
}

// isAnswered sends the request for an entry, if that is still to do.
func (w *walk) isAnswered(e *entry) bool {
	if e.answer == nil && e.standsFor == nil {
		e.answer = w.recall(e.url)
	}
	if marked := e.own().actsFrom; e.answer == nil && marked > 0 && marked <= w.depth {
		e.answer = &answer{refused: page.SkipAction}
	}
	if e.answer == nil && !e.requested {
		e.requested = true
		w.pool.request(e, question{url: e.url, cookies: cmp.Or(e.cookies, w.cookies), repeats: e.repeats})
	}
	return e.answer != nil
}

func countOf(url string, chain []*entry) (n int) {
	for _, e := range chain {
		if e.url == url {
			n++
		}
	}
	return n
}

// stepWithCookies returns the entry that stands for a URL at one place in this entry's chain.
func (e *entry) stepWithCookies(place int, target *entry, jar *cookies.Jar) *entry {
	if step := e.steps[place]; step != nil && step.standsFor == target {
		return step
	}
	if e.steps == nil {
		e.steps = map[int]*entry{}
	}
	e.steps[place] = &entry{url: target.url, standsFor: target, cookies: jar, repeats: target.repeats}
	return e.steps[place]
}

// isPaidOnly reports that earlier layers link to the URL only as a sponsored
// link. No redirect may lead the crawl to it.
func (w *walk) isPaidOnly(e *entry) bool {
	return e.sponsoredFrom > 0 && e.sponsoredFrom <= w.depth && (!e.queued || e.depth > w.depth)
}

// noteLongChain marks where a chain was left for having too many hops.
func (w *walk) noteLongChain(chain []*entry) {
	hop := chain[len(chain)-1].answer.redirect
	if len(chain) <= maxRedirects || hop == nil || !w.scope.holds(hop.To) {
		return
	}
	if e := w.frontier.entry(hop.To); e.held == "" {
		e.held = page.SkipRedirects
	}
}
