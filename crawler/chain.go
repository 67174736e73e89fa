package crawler

import (
	"slices"

	"github.com/siterank/siterank/crawler/page"
)

// advance follows a queued URL's redirects as far as the answers go, and has the
// walk come back to it when the next one arrives.
func (w *walk) advance(first *entry) {
	if chain, ended := w.trace(first); !ended {
		last := chain[len(chain)-1]
		last.waiting = append(last.waiting, first)
	}
}

// trace returns the chain of redirects from a URL. If the chain has not ended,
// its last URL has been requested. What it finds depends on the answers alone,
// not on the order in which they came.
func (w *walk) trace(e *entry) (chain []*entry, ended bool) {
	for {
		chain = append(chain, e)
		if e.answer == nil && !e.retried {
			e.answer = w.remembered[e.url]
		}
		if e.answer == nil {
			if !e.requested {
				e.requested = true
				w.pool.request(e)
			}
			return chain, false
		}
		hop := e.answer.redirect
		if hop == nil || !w.scope.holds(hop.To) || len(chain) > maxRedirects {
			return chain, true
		}
		e = w.frontier.entry(hop.To)
		if w.isPaidOnly(e) {
			return chain, true
		}
		if loop := slices.Index(chain, e); loop >= 0 {
			if !deservesRetry(chain[loop:]) {
				return chain, true
			}
			e.answer, e.requested, e.retried = nil, false, true
			chain = chain[:loop]
		}
	}
}

// deservesRetry spots a loop that only checks for a cookie which it has just set.
func deservesRetry(loop []*entry) bool {
	return !loop[0].retried && !loop[0].reported &&
		slices.ContainsFunc(loop, func(e *entry) bool { return e.answer.setCookie })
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
