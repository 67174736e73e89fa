package crawler

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/browser"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/weburl"
)

// mostTabs keeps two processors busy, and the browser within a gigabyte.
const mostTabs = 4

// addBrowser starts no process. All that a page loads goes through the crawl's own fetcher.
func (c *Crawler) addBrowser() (err error) {
	c.browser, err = browser.New(browser.Options{
		Path:        c.config.Browser,
		Fetcher:     c.fetcher,
		UserAgent:   c.config.UserAgent,
		Allow:       c.config.RenderAllow,
		Markers:     c.markers,
		UserCookies: c.credentials.CookiesFor,
		Tabs:        min(c.config.Concurrency, mostTabs),
		Timeout:     c.config.Timeout,
		MaxBody:     c.config.MaxBodySize,
		Warn:        c.warn,
	})
	return err
}

// pageFetcher returns what pages are read through.
func (c *Crawler) pageFetcher() fetch.Fetcher {
	if !c.config.Render {
		return c.fetcher
	}
	// The fetcher behind the browser never sees a hash route, and that too may be an action.
	return fetch.Refuse(c.browser, c.reasonToRefuse)
}

// measuring lets only two crawlers of a process measure at once, as each has a browser of its own.
var measuring = semaphore.NewWeighted(2)

// Measure opens pages in the browser, and returns where their ads stand. It fails
// only if there is no browser, or ctx ends. A page that cannot be measured says why.
func (c *Crawler) Measure(ctx context.Context, urls []string) ([]page.Layout, error) {
	if err := measuring.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer measuring.Release(1)
	defer c.close()
	if err := c.browser.Start(ctx); err != nil {
		return nil, err
	}
	c.prepare(ctx)
	layouts := make([]page.Layout, len(urls))
	var workers errgroup.Group
	workers.SetLimit(min(runtime.GOMAXPROCS(0), mostTabs)) // A measurement scrolls in real time, and needs a processor for that.
	for i, url := range urls {
		workers.Go(func() error {
			layouts[i] = c.browser.Measure(ctx, url)
			return ctx.Err()
		})
	}
	return layouts, workers.Wait()
}

// Refused lists the hosts that pages in the browser have asked for in vain so far, most requests first.
func (c *Crawler) Refused() []page.Refused { return c.browser.Refused() }

// routeOf returns the hash route that a reference adds to its URL, which it does only where pages are rendered.
func (c *Crawler) routeOf(ref string) string {
	if !c.config.Render {
		return ""
	}
	return weburl.RouteOf(ref)
}
