package crawler

import (
	"context"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/fetch"
)

// prepare makes the start host the first that is contacted, as it decides which
// addresses may be dialled.
func (c *Crawler) prepare(ctx context.Context) {
	if strings.HasPrefix(c.start.URL, "http:") {
		c.credentials.AllowPlainHTTP()
	}
	if c.frontier == nil {
		c.robots.For(ctx, c.start.URL)
	}
}

// Probe fetches some pages with the crawl's manners, and follows none of their
// links. It requests only URLs that allow accepts, at every hop. Each visit ends
// in a page, in a skip, or in a redirect that was not followed.
func (c *Crawler) Probe(ctx context.Context, urls []string, allow func(url string) bool) []page.Visit {
	defer c.http.Close()
	visits := make([]page.Visit, len(urls))
	var workers errgroup.Group
	workers.SetLimit(c.config.Concurrency)
	for i, url := range urls {
		if i == 0 {
			c.prepare(ctx)
		}
		workers.Go(func() error {
			for v := &visits[i]; len(v.Redirects) <= maxRedirects && allow(url); url = v.Redirects[len(v.Redirects)-1].To {
				a := c.answer(ctx, url)
				if v.Page = a.page; a.refused != "" {
					v.Skipped = []page.Skip{{URL: url, Reason: a.refused}}
				}
				if a.redirect == nil {
					break
				}
				v.Redirects = append(v.Redirects, *a.redirect)
			}
			return nil
		})
	}
	_ = workers.Wait() // none fails
	return visits
}

// Download fetches a file such as ads.txt with the crawl's manners, through the
// redirects that follow accepts; hops count from 1.
func (c *Crawler) Download(ctx context.Context, url string, maxSize int64, follow func(hop int, url string) bool) (status int, body []byte, err error) {
	defer c.http.Close()
	c.prepare(ctx)
	request := fetch.Request{URL: url, Accept: "text/plain,*/*;q=0.5", MaxBody: maxSize}
	r, err := fetch.Follow(ctx, c.fetcher, request, follow)
	if err != nil {
		return 0, nil, err
	}
	return r.Status, r.Body, r.Cut
}
