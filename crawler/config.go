package crawler

import (
	"fmt"
	"time"

	"go.uber.org/zap"
	"golang.org/x/net/http/httpguts"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/version"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/weburl"
)

// The limits that no option changes. A page past one is flagged.
const (
	maxURLLength   = 8000
	maxRedirects   = 20
	maxPageLinks   = 200_000
	maxConcurrency = 1000
)

// Config says what to crawl and how. Start from [DefaultConfig].
type Config struct {
	// URL is the start page. Without a scheme, https is tried and then http.
	URL string

	// Subdomains widens the scope to the start host's subdomains.
	Subdomains bool
	// Include and Exclude are regular expressions, matched anywhere in a URL. It
	// must match an Include, if there is any, and no Exclude. The start page is
	// always in scope.
	Include, Exclude []string
	// StripParams are the query and path parameters to remove. Names ignore case,
	// and a final * stands for any ending.
	StripParams []string
	Nofollow    page.Nofollow

	MaxPages int
	// MaxDepth is the deepest layer to fetch, or negative for no limit.
	MaxDepth int
	// MaxBodySize caps a page's decoded bytes.
	MaxBodySize int64

	Concurrency int
	// Timeout limits one request.
	Timeout time.Duration
	// Rate caps the requests a second; 0 sets no fixed cap.
	Rate      float64
	UserAgent string
	// IgnoreRobots is for a site's owner.
	IgnoreRobots bool
	// FollowActions requests links that change something too, such as one to log out.
	FollowActions bool
	// ActionPatterns are regular expressions for further such URLs.
	ActionPatterns []string
	// FollowTraps turns the trap guard off.
	FollowTraps bool
	// KeepCookies carries the site's cookies from page to page. Without it each URL is a first visit.
	KeepCookies bool
	// SkipSitemaps turns [Crawler.Orphans] off.
	SkipSitemaps bool
	// SkipAds leaves pages' Ads nil. AdMarkers adds to the built-in markers, as
	// the YAML list that docs/audit.md describes.
	SkipAds   bool
	AdMarkers string
	// Render runs each page's scripts in a headless browser before the page is read. Hash routes are then pages.
	Render bool
	// RenderAllow lists hosts that pages may load from, beside the site's own domain and the well-known library hosts.
	RenderAllow []string
	// Browser is the path of Chromium, Chrome or Edge. If it is empty, one is looked for when it is needed.
	Browser string
	// Insecure accepts any TLS certificate.
	Insecure bool

	// Headers ("Name: value"), Cookies ("name=value") and BasicAuth
	// ("user:password") go to the start URL's site and nowhere else.
	Headers, Cookies []string
	BasicAuth        string

	// Resume is what an earlier attempt fetched. It is visited again without requests.
	Resume *page.Site

	// OnEarly, if set, is told of pages and redirects that have arrived and wait
	// behind a slow request, so that they can be saved. Their visits still follow.
	OnEarly func(page.Visit)
	// OnLastPage, if set, is called once no more pages or redirects come. The last
	// visit follows, with the URLs that were left, which can take a while to list.
	OnLastPage func()

	// Log may be nil.
	Log *zap.Logger

	network fetch.Network
	// firstPause, if set, shortens the waits for a site that has shut us out. It is for tests.
	firstPause time.Duration
}

// DefaultConfig returns the settings that the command line starts from.
func DefaultConfig(url string) Config {
	return Config{
		URL:         url,
		StripParams: weburl.DefaultTracking(),
		Nofollow:    page.NofollowLose,
		MaxPages:    100_000,
		MaxDepth:    -1,
		MaxBodySize: 32 << 20,
		Concurrency: 5,
		Timeout:     30 * time.Second,
		UserAgent:   version.UserAgent(),
	}
}

const productToken = "siterank"

func (c *Config) check() error {
	switch {
	case c.MaxPages < 1:
		return fmt.Errorf("max-pages %d is out of range: use 1 or more", c.MaxPages)
	case c.Concurrency < 1 || c.Concurrency > maxConcurrency:
		return fmt.Errorf("concurrency %d is out of range: use 1 to %d", c.Concurrency, maxConcurrency)
	case c.Timeout <= 0:
		return fmt.Errorf("timeout %v is out of range: use a duration such as 30s", c.Timeout)
	case !(c.Rate >= 0):
		return fmt.Errorf("rate %v is out of range: use requests a second, or 0 for no cap", c.Rate)
	case c.UserAgent == "" || !httpguts.ValidHeaderFieldValue(c.UserAgent):
		return fmt.Errorf("user-agent %q is not valid: use a name such as 'mybot/1.0'", c.UserAgent)
	case c.MaxBodySize < 1:
		return fmt.Errorf("max-body-size %d is out of range: use a size such as 32MiB", c.MaxBodySize)
	}
	return c.Nofollow.Check()
}
