package browser

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/chromedp/cdproto/network"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/ads"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/weburl"
)

// libraryHosts serve public scripts, styles and fonts to any site.
var libraryHosts = []string{
	"cdn.jsdelivr.net", "fastly.jsdelivr.net", "unpkg.com", "cdnjs.cloudflare.com", "ajax.googleapis.com", "code.jquery.com",
	"ajax.aspnetcdn.com", "esm.sh", "cdn.skypack.dev", "ga.jspm.io", "bootstrapcdn.com", "cdn.tailwindcss.com",
	"fonts.googleapis.com", "fonts.gstatic.com", "fonts.bunny.net", "use.fontawesome.com", "c0.wp.com", "s.w.org",
}

// policy decides, from a request alone, whether it may leave.
type policy struct {
	allowed []string
	markers *ads.Markers
}

func newPolicy(allow []string, markers *ads.Markers) (*policy, error) {
	p := &policy{markers: markers}
	for _, given := range allow {
		typed, err := weburl.ParseTyped(strings.TrimPrefix(given, "*."))
		if err != nil || weburl.Path(typed.URL) != "/" || strings.Contains(typed.URL, "*") {
			return nil, fmt.Errorf("render-allow %q is not a host: give one such as cdn.example", given)
		}
		p.allowed = append(p.allowed, weburl.Host(typed.URL))
	}
	return p, nil
}

// whyRefuse returns "" for a request that may pass. The reasons that no flag can lift come first.
func (p *policy) whyRefuse(r request, pageURL string, m *mode) page.RefusalReason {
	isOwn := domain.Root(r.url) == domain.Root(pageURL)
	isNeeded := r.isScript() || r.isStyle() || r.isData() || m.measures && (r.isPicture() || r.isFont())
	switch {
	case r.fromSlot || p.isAd(r, pageURL, m):
		return page.RefusedAd
	case r.kind == network.ResourceTypePing || ads.Tracks(r.url, pageURL, r.isStatic()):
		return page.RefusedTracking
	case !r.onlyReads():
		return page.RefusedWrite
	case r.fromFrame:
		return page.RefusedFrame
	case !isNeeded:
		return page.RefusedUnneeded
	case !isOwn && !p.allows(r):
		return page.RefusedHost
	}
	return ""
}

func (p *policy) isAd(r request, pageURL string, m *mode) bool {
	network := p.markers.NetworkAt(r.url)
	if network == "prebid" && r.isScript() && m.measures {
		return false // It is a library, and its requests for bids are refused in their turn.
	}
	// An ad plugin's style sheet shapes the page, and loads no ad.
	return network != "" && !r.isStyle() || p.markers.IsPaid(r.url) || ads.Serves(r.url, pageURL, r.isStatic())
}

func (p *policy) allows(r request) bool {
	host, name := weburl.Host(r.url), weburl.Hostname(r.url)
	holds := func(domain string) bool { return weburl.Within(host, domain) || weburl.Within(name, domain) }
	return slices.ContainsFunc(p.allowed, holds) || slices.ContainsFunc(libraryHosts, holds)
}

// staticAddress is a script, a style sheet or a font with no query but its version.
var staticAddress = regexp.MustCompile(`^[^?]*\.(m?js|css|woff2?|[ot]tf)(\?((v|ver|version|m|t|id|hash|rev)=)?[\w.-]*)?$`)

// isStatic reports a file that is the same for every reader. Its name may speak of ads, but loading it shows none.
func (r request) isStatic() bool {
	return (r.isScript() || r.isStyle() || r.isFont()) && staticAddress.MatchString(r.url)
}

// standInFor names the stand-in that answers a loader, or returns "".
func standInFor(r request) string {
	path, _, _ := strings.Cut(r.url, "?")
	switch {
	case !r.isScript() || r.fromFrame:
		return ""
	case strings.HasSuffix(path, "/tag/js/gpt.js") || weburl.Path(path) == "/gpt.js":
		return "googletag"
	case strings.HasSuffix(path, "/adsbygoogle.js"):
		return "adsense"
	case strings.HasSuffix(path, "/apstag.js"):
		return "amazon"
	}
	return ""
}
