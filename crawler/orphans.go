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
	maxOrphans          = 1_000_000
)

// Orphans reads the site's sitemaps, after [Crawler.Crawl], and returns the URLs
// in scope that no link or redirect named. A crawl that stopped short cannot
// tell, and has none. Sitemaps that cannot be read become warnings.
func (c *Crawler) Orphans(ctx context.Context) []string {
	if !c.exhausted || c.config.SkipSitemaps {
		return nil
	}
	defer c.http.Close()
	start, guessed := weburl.NewBase(c.scope.start), ""
	queue := c.resolveAll(start, c.robots.For(ctx, c.scope.start).Sitemaps)
	if len(queue) == 0 {
		guessed = weburl.Origin(c.scope.start) + "/sitemap.xml"
		queue = []string{guessed}
	}
	var orphans []string
	seen := map[string]bool{}
	for read := 0; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		url := queue[0]
		if seen[url] {
			continue
		}
		if seen[url], read = true, read+1; read > maxSitemaps || len(orphans) >= maxOrphans {
			c.warn("some sitemaps were not read: the limits are %d files and %d orphans", maxSitemaps, maxOrphans)
			break
		}
		listed, err := c.readSitemap(ctx, url, url == guessed)
		if err != nil {
			c.warn("the sitemap %s was passed over, in whole or in part: %v", url, err)
		}
		base := weburl.NewBase(url)
		queue = append(queue, c.resolveAll(base, listed.Sitemaps)...)
		for _, found := range c.resolveAll(base, listed.Pages) {
			if c.frontier.entries[found] == nil && !seen[found] && c.scope.holds(found) {
				seen[found], orphans = true, append(orphans, found)
			}
		}
	}
	slices.Sort(orphans)
	return orphans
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
		r, err = fetch.Follow(ctx, c.fetcher, fetch.Request{URL: url, Accept: "application/xml,*/*;q=0.5", MaxBody: sitemap.MaxSize}, allow)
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
	return listed, cmp.Or(r.Cut, err)
}
