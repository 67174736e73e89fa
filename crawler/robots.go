package crawler

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/robots"
	"github.com/siterank/siterank/internal/web/weburl"
)

const (
	maxRobotsSize     = 1 << 20
	maxFileRedirects  = 5
	longestCrawlDelay = 5 * time.Minute
)

// robotsFile is one origin's robots.txt, fetched when it is first needed.
type robotsFile struct {
	once  sync.Once
	rules *robots.Rules
	// fault is why the file could not be read. RFC 9309 then forbids everything.
	fault error
}

func (c *Crawler) robotsFor(ctx context.Context, url string) *robotsFile {
	origin := weburl.Origin(url)
	c.mu.Lock()
	file := c.robots[origin]
	if file == nil {
		file = &robotsFile{rules: new(robots.Rules)}
		c.robots[origin] = file
	}
	c.mu.Unlock()
	file.once.Do(func() { c.fetchRobots(ctx, origin, file) })
	return file
}

func (c *Crawler) fetchRobots(ctx context.Context, origin string, file *robotsFile) {
	r, err := c.client.Follow(ctx, fetch.Request{URL: origin + "/robots.txt", Accept: "text/plain,*/*;q=0.5", MaxBody: maxRobotsSize},
		func(hop int, to string) bool { return hop <= maxFileRedirects && !c.markers.IsPaid(to) })
	switch {
	case err != nil:
		file.fault = err
	case r.Status >= 500 || r.Status == http.StatusTooManyRequests:
		file.fault = fmt.Errorf("it answered %d %s", r.Status, http.StatusText(r.Status))
	case r.Status/100 != 2:
	case r.Cut != nil && len(r.Body) < maxRobotsSize:
		file.fault = r.Cut
	default:
		text := string(r.Body)
		if r.Cut != nil { // half a line could allow too much
			text = text[:max(0, strings.LastIndexAny(text, "\r\n"))]
		}
		file.rules = robots.Parse(text, c.config.UserAgent, productToken)
	}
	if delay := min(file.rules.Delay, longestCrawlDelay); delay > 0 && !c.config.IgnoreRobots {
		if c.client.SetDelay(origin, delay); delay >= time.Second {
			c.log.Warn(fmt.Sprintf("%s/robots.txt asks for %v between requests, so the crawl will be slow", origin, delay))
		}
	}
}

// barred returns the answer for a URL that must not be requested, or nil.
func (c *Crawler) barred(ctx context.Context, url string) *answer {
	if c.markers.IsPaid(url) {
		return &answer{refused: page.SkipSponsored}
	}
	if c.config.IgnoreRobots {
		return nil
	}
	switch file := c.robotsFor(ctx, url); {
	case fetch.Unreachable(file.fault): // no page there can be reached either
		return &answer{page: &page.Page{URL: url, Problem: file.fault.Error()}, failure: file.fault}
	case file.fault != nil:
		c.warn("nothing on %s was crawled, because its robots.txt could not be read: %v", weburl.Origin(url), file.fault)
		return &answer{refused: page.SkipRobots, failure: file.fault}
	case !file.rules.Allows(weburl.Path(url)):
		return &answer{refused: page.SkipRobots}
	}
	return nil
}
