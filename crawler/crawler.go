package crawler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"go.uber.org/zap"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/ads"
	"github.com/siterank/siterank/internal/web/browser"
	"github.com/siterank/siterank/internal/web/cookies"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/robots"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Crawler makes one crawl.
type Crawler struct {
	config         Config
	start          weburl.Typed
	scope          *scope
	markers        *ads.Markers
	actionPatterns []*regexp.Regexp
	log            *zap.Logger

	credentials *fetch.Credentials
	http        *fetch.Colly
	throttle    *fetch.Throttle
	robots      *robots.Gate
	// fetcher is http with the crawl's manners.
	fetcher fetch.Fetcher
	browser *browser.Browser

	sentry *sentry

	// Set by Crawl:
	cookies   *cookies.Jar    // those that the start URL's redirects set
	missing   *likeness       // how the site answers for a page that does not exist, if that is with 200
	listed    map[string]bool // the pages in its sitemaps, once they have been read
	frontier  *frontier
	exhausted bool // it followed every link, outside traps

	mu       sync.Mutex
	warnings []string
}

// New checks the configuration. It makes no request.
func New(config Config) (*Crawler, error) {
	start, err := weburl.ParseTyped(config.URL)
	if err != nil {
		return nil, err
	}
	if err := config.check(); err != nil {
		return nil, err
	}
	scope, err := newScope(&config)
	if err != nil {
		return nil, err
	}
	if config.Render {
		start.URL += start.Route
	}
	start.URL = weburl.Tracking(config.StripParams).Strip(start.URL)
	c := &Crawler{config: config, start: start, scope: scope, log: cmp.Or(config.Log, zap.NewNop())}
	if c.markers, err = ads.NewMarkers(config.AdMarkers); err != nil {
		return nil, err
	}
	if c.actionPatterns, err = compile("action-pattern", config.ActionPatterns); err != nil {
		return nil, err
	}
	site := weburl.SiteOf(start.URL, config.Subdomains)
	if c.credentials, err = fetch.NewCredentials(site, config.Headers, config.Cookies, cmp.Or(config.BasicAuth, start.Login)); err != nil {
		return nil, err
	}
	c.http = fetch.NewColly(fetch.Options{
		UserAgent:   config.UserAgent,
		Concurrency: config.Concurrency,
		Timeout:     config.Timeout,
		Insecure:    config.Insecure,
		Credentials: c.credentials,
		Network:     config.network,
	})
	c.addManners(c.http)
	c.sentry = &sentry{Crawler: c, lastCheck: map[bool]check{}}
	if err := c.addBrowser(); err != nil {
		return nil, err
	}
	return c, nil
}

// Crawl calls visit for each queued URL, one at a time and in the queue's order.
//
// It fails only if the start page gives nothing to crawl. If ctx ends, it still
// reports the pages that have arrived, lists the rest as skipped, and returns
// ctx's error.
func (c *Crawler) Crawl(ctx context.Context, visit func(page.Visit)) error {
	if c.frontier != nil {
		return errors.New("a crawler makes only one crawl")
	}
	defer c.close()
	if c.config.Render {
		if err := c.browser.Start(ctx); err != nil {
			return err
		}
	}
	// Some workers are always parsing, so it takes more of them than connections to keep those busy.
	workers := c.config.Concurrency + c.config.Concurrency/3
	w := &walk{Crawler: c, visit: visit, traps: newTrapGuard(), pool: startPool(ctx, workers, c.answer)}
	defer w.pool.stop()
	if err := w.begin(ctx); err != nil {
		return err
	}
	if c.config.IgnoreRobots && c.credentials.Given() {
		c.warn("credentials were given with --ignore-robots, so the crawl opens what the site keeps from robots; " +
			"if a link there changes something and is not recognised as an action, add --action-pattern or --exclude")
	}
	return w.run(ctx)
}

// close ends the connections and the browser. Both start again when they are needed.
func (c *Crawler) close() {
	c.browser.Close()
	c.http.Close()
}

// Warnings returns what the user should know about the crawl so far.
func (c *Crawler) Warnings() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.warnings)
}

func (c *Crawler) warn(format string, args ...any) {
	const most = 50
	warning := fmt.Sprintf(format, args...)
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.warnings) < most && !slices.Contains(c.warnings, warning) {
		c.warnings = append(c.warnings, warning)
	}
}
