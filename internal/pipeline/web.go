package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/internal/web/adstxt/locate"
)

// Web makes the requests that an audit needs after a crawl, under the run's settings.
type Web struct {
	*crawler.Crawler
	userAgent string
}

// NewWeb makes no request yet.
func NewWeb(s *settings.Settings) (*Web, error) {
	c, err := crawler.New(crawlerConfig(s))
	if err != nil {
		return nil, err
	}
	return &Web{Crawler: c, userAgent: s.Crawl.UserAgent}, nil
}

// AdsTxt gets the files that govern the pages at some URLs, the first of which is the start page.
func (w *Web) AdsTxt(ctx context.Context, urls []string) adstxt.Copies {
	return locate.Files(ctx, w.Crawler, urls, nil)
}

// Open streams a file that the user named, such as a sellers.json. Those can be
// too large to hold, and are no part of the site, so they bypass the crawler.
func (w *Web) Open(ctx context.Context, url string) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	request.Close = true
	request.Header.Set("User-Agent", w.userAgent)
	client := http.Client{Timeout: 10 * time.Minute}
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	if response.StatusCode != http.StatusOK {
		return nil, errors.Join(fmt.Errorf("it answered %d", response.StatusCode), response.Body.Close())
	}
	return response.Body, nil
}
