package crawler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"go.uber.org/zap"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/ads"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/robots"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Crawler makes one crawl.
type Crawler struct {
	config  Config
	start   weburl.Typed
	scope   *scope
	markers *ads.Markers
	log     *zap.Logger

	credentials *fetch.Credentials
	http        *fetch.Colly
	throttle    *fetch.Throttle
	robots      *robots.Gate
	// fetcher is http with the crawl's manners.
	fetcher fetch.Fetcher

	// Set by Crawl:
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
	start.URL = weburl.Tracking(config.StripParams).Strip(start.URL)
	c := &Crawler{config: config, start: start, scope: scope, log: cmp.Or(config.Log, zap.NewNop())}
	if c.markers, err = ads.NewMarkers(config.AdMarkers); err != nil {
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
	defer c.http.Close()
	// Some workers are always parsing, so it takes more of them than connections to keep those busy.
	workers := c.config.Concurrency + c.config.Concurrency/3
	w := &walk{Crawler: c, visit: visit, trapped: map[string]bool{}, pool: startPool(ctx, workers, c.answer)}
	defer w.pool.stop()
	if err := w.begin(ctx); err != nil {
		return err
	}
	return w.run(ctx)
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
