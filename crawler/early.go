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
		if a := e.answer; w.config.OnEarly == nil || e.reported || a == nil || w.pages == 0 {
			continue
		} else if a.page != nil {
			early := *a.page
			early.Links = slices.Clone(early.Links)
			w.config.OnEarly(page.Visit{Page: w.place(&early)})
		} else if a.redirect != nil && !a.setCookie { // that one may yet be asked again
			w.config.OnEarly(page.Visit{Redirects: []page.Redirect{w.hop(a)}})
		}
	}
	w.arrived = w.arrived[:0]
}
