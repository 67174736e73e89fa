package crawler

import (
	"slices"
	"time"

	"github.com/siterank/siterank/crawler/page"
)

// earlyInterval is how often the answers that wait behind a slow one are passed on.
const earlyInterval = 250 * time.Millisecond

// passOnEarly gives copies, as the pages themselves still change when their turn comes.
func (w *walk) passOnEarly() {
	for _, e := range w.arrived {
		if w.config.OnEarly == nil || e.reported || e.standsFor != nil || w.pages == 0 {
			continue
		}
		switch a := e.answer; {
		case a.page != nil:
			early := *a.page
			early.Links = slices.Clone(early.Links)
			w.config.OnEarly(page.Visit{Page: w.place(&early)})
		case a.redirect != nil && a.cookies == nil && !isTemporary(a.redirect):
			// Any other may turn out to be a check for a cookie, or the way to a challenge.
			w.config.OnEarly(page.Visit{Redirects: []page.Redirect{w.hop(a)}})
		}
	}
	w.arrived = w.arrived[:0]
}
