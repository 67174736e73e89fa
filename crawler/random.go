package crawler

import (
	"context"
	"net/http"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/weburl"
)

// A link such as "random article" would give all its rank to whichever page it
// led to this time. So a temporary redirect is requested again, and the more
// often the more rank is at stake.

const (
	muchLinked         = 3
	repeatsIfItMatters = 3
)

// repeatsFor is for a URL that a layer is about to fetch.
func repeatsFor(e *entry) int {
	switch {
	case e.depth == 1 || e.mentions >= muchLinked:
		return repeatsIfItMatters
	case strings.ContainsAny(weburl.Path(e.url), "0123456789"):
		return 0 // It names one thing, as /go/123 does, and a site may have thousands.
	}
	return 1
}

func (c *Crawler) isRandom(ctx context.Context, q question, first *answer) bool {
	hop := first.redirect
	if hop == nil || !isTemporary(hop) || c.scope.unanchored.Load() || !c.scope.holds(hop.To) || followsFromItsURL(hop) {
		return false
	}
	for range q.repeats {
		again := c.sentry.vet(ctx, q, c.ask(ctx, q))
		if again.redirect != nil && again.redirect.To != hop.To {
			return true
		}
	}
	return false
}

func isTemporary(hop *page.Redirect) bool {
	return hop.Status != http.StatusMovedPermanently && hop.Status != http.StatusPermanentRedirect
}

// followsFromItsURL spots a redirect that only adds a slash, a language or a
// parameter, or that passes its own address to a login page.
func followsFromItsURL(hop *page.Redirect) bool {
	from := strings.TrimSuffix(weburl.Unescape(weburl.Path(hop.From)), "/")
	to := strings.TrimSuffix(weburl.Unescape(weburl.Path(hop.To)), "/")
	return strings.HasSuffix(to, from) || strings.Contains(to, from+"?") || strings.Contains(to, from+"&")
}
