package crawler

import (
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/actions"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/robots"
)

const longestCrawlDelay = 5 * time.Minute

// addManners builds the fetcher through which every request of the crawl goes.
// From the outside in, a request passes our own refusals, robots.txt, the
// retries and the throttle, and is then one attempt.
func (c *Crawler) addManners(attempt fetch.Fetcher) {
	if c.config.KeepCookies {
		attempt = fetch.KeepCookies(attempt)
	}
	c.throttle = fetch.NewThrottle(c.config.Concurrency, c.config.Rate)
	polite := fetch.Retry(c.throttle.Wrap(attempt), c.log)
	c.robots = &robots.Gate{
		Files:        fetch.Refuse(polite, c.reasonToRefuse),
		UserAgent:    c.config.UserAgent,
		ProductToken: productToken,
		OnRead:       c.heedRobots,
	}
	if !c.config.IgnoreRobots {
		polite = c.robots.Wrap(polite)
	}
	c.fetcher = fetch.Refuse(polite, c.reasonToRefuse)
}

// reasonToRefuse says why a URL must not be requested, or returns "".
func (c *Crawler) reasonToRefuse(url string) page.Reason {
	switch {
	case len(url) > maxURLLength:
		return page.SkipURLLength
	case c.markers.IsPaid(url):
		return page.SkipSponsored
	case c.isAction(url):
		return page.SkipAction
	}
	return c.sentry.reasonShut()
}

// isAction reports that the crawl must leave a URL alone, because requesting it would change something.
func (c *Crawler) isAction(url string) bool {
	matches := func(pattern *regexp.Regexp) bool { return pattern.MatchString(url) }
	return !c.config.FollowActions && (actions.IsAction(url) || slices.ContainsFunc(c.actionPatterns, matches))
}

// heedRobots takes up a file's crawl delay, and tells the user of a file that could not be read.
func (c *Crawler) heedRobots(origin string, file robots.File) {
	if c.config.IgnoreRobots {
		return
	}
	if file.Fault != nil && !fetch.Unreachable(file.Fault) {
		c.warn("nothing on %s was crawled, because its robots.txt could not be read: %v", origin, file.Fault)
	}
	delay := min(file.Delay, longestCrawlDelay)
	if delay > 0 {
		c.throttle.SetDelay(origin, delay)
	}
	if delay >= time.Second {
		c.log.Warn(fmt.Sprintf("%s/robots.txt asks for %v between requests, so the crawl will be slow", origin, delay))
	}
}
