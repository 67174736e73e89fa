package crawler

import (
	"cmp"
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
	defer c.close()
	if len(urls) > 0 {
		c.prepare(ctx)
	}
	visits := make([]page.Visit, len(urls))
	var workers errgroup.Group
	workers.SetLimit(c.config.Concurrency)
	for i, url := range urls {
		workers.Go(func() error {
			visits[i] = c.probe(ctx, url, allow)
			return nil
		})
	}
	_ = workers.Wait() // None fails.
	return visits
}

func (c *Crawler) probe(ctx context.Context, url string, allow func(url string) bool) (v page.Visit) {
	for q := (question{url: url, cookies: c.cookies}); len(v.Redirects) <= maxRedirects && allow(q.url); {
		a := c.answer(ctx, q)
		if a.refused != "" {
			v.Skipped = []page.Skip{{URL: q.url, Reason: a.refused}}
		}
		if a.redirect == nil {
			v.Page = a.page
			break
		}
		v.Redirects = append(v.Redirects, *a.redirect)
		q = question{url: a.redirect.To, cookies: cmp.Or(a.cookies, q.cookies)}
	}
	return v
}

// Download fetches a file such as ads.txt with the crawl's manners, through the
// redirects that follow accepts; hops count from 1.
func (c *Crawler) Download(ctx context.Context, url string, maxSize int64, follow func(hop int, url string) bool) (status int, body []byte, err error) {
	status, _, body, err = c.DownloadTyped(ctx, url, maxSize, follow)
	return status, body, err
}

// DownloadTyped is [Crawler.Download] that also gives the media type, or "" if the server names none.
func (c *Crawler) DownloadTyped(ctx context.Context, url string, maxSize int64, follow func(hop int, url string) bool,
) (status int, mediaType string, body []byte, err error) {
	defer c.http.Close()
	c.prepare(ctx)
	request := fetch.Request{URL: url, Accept: "text/plain,*/*;q=0.5", MaxBody: maxSize, Cookies: c.cookies}
	r, err := fetch.Follow(ctx, c.fetcher, request, follow)
	if err != nil {
		return 0, "", nil, err
	}
	return r.Status, essence(r.Header.Get("Content-Type")), r.Body, r.Cut
}
