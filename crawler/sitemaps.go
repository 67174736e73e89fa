package crawler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/sitemap"
	"github.com/siterank/siterank/internal/web/weburl"
)

const (
	maxSitemaps         = 1000
	maxSitemapRedirects = 5
	maxListed           = 3_000_000
)

// Orphans reads the site's sitemaps, after [Crawler.Crawl], and returns the URLs
// in scope that no link or redirect named. A crawl that stopped short cannot
// tell, and has none. Sitemaps that cannot be read become warnings.
func (c *Crawler) Orphans(ctx context.Context) []string {
	if !c.exhausted {
		return nil
	}
	defer c.http.Close()
	var orphans []string
	for url := range c.sitemapPages(ctx) {
		if c.frontier.entries.Find(url) == nil {
			orphans = append(orphans, url)
		}
	}
	slices.Sort(orphans)
	return orphans
}

// sitemapPages returns the URLs in scope that the sitemaps list. It reads them only once.
func (c *Crawler) sitemapPages(ctx context.Context) map[string]bool {
	if c.listed != nil || c.config.SkipSitemaps {
		return c.listed
	}
	c.listed = map[string]bool{}
	queue := c.resolveAll(weburl.NewBase(c.scope.start), c.robots.For(ctx, c.scope.start).Sitemaps)
	guessed := ""
	if len(queue) == 0 {
		guessed = weburl.Origin(c.scope.start) + "/sitemap.xml"
		queue = []string{guessed}
	}
	read := map[string]bool{}
	for ; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		url := queue[0]
		if read[url] {
			continue
		}
		if len(read) == maxSitemaps || len(c.listed) >= maxListed {
			c.warn("some sitemaps were not read: the limits are %d files and %d pages", maxSitemaps, maxListed)
			break
		}
		read[url] = true
		file, err := c.readSitemap(ctx, url, url == guessed)
		if err != nil {
			c.warn("the sitemap %s was passed over, in whole or in part: %v", url, err)
		}
		base := weburl.NewBase(url)
		queue = append(queue, c.resolveAll(base, file.Sitemaps)...)
		for _, found := range c.resolveAll(base, file.Pages) {
			if c.scope.holds(found) && !read[found] {
				c.listed[found] = true
			}
		}
	}
	return c.listed
}

func (c *Crawler) resolveAll(base *weburl.Base, refs []string) (urls []string) {
	for _, ref := range refs {
		if url, ok := base.Resolve(ref); ok && ref != "" {
			urls = append(urls, weburl.Tracking(c.config.StripParams).Strip(url))
		}
	}
	return urls
}

// readSitemap keeps quiet about a file that was only guessed and is not there.
func (c *Crawler) readSitemap(ctx context.Context, url string, guessed bool) (sitemap.Sitemap, error) {
	allow := func(hop int, url string) bool {
		return hop <= maxSitemapRedirects && domain.Root(url) == domain.Root(c.scope.start) && !c.frontier.isPaid(url)
	}
	var r *fetch.Response
	err := errors.New("it is on another domain, or is a paid link")
	if allow(0, url) {
		r, err = fetch.Follow(ctx, c.fetcher, fetch.Request{URL: url, Accept: "application/xml,*/*;q=0.5", MaxBody: sitemap.MaxSize, Cookies: c.cookies}, allow)
	}
	if err == nil && r.Status/100 != 2 {
		err = fmt.Errorf("it answered %d", r.Status)
	}
	if err != nil {
		if guessed {
			err = nil
		}
		return sitemap.Sitemap{}, err
	}
	listed, err := sitemap.Parse(r.Body)
	if guessed && len(listed.Pages)+len(listed.Sitemaps) == 0 && essence(r.Header.Get("Content-Type")) == "text/html" {
		return listed, nil // The site answers any address with a page.
	}
	return listed, cmp.Or(r.Cut, err)
}
