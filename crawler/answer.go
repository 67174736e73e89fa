package crawler

import (
	"context"
	"net/http"

	"go.uber.org/zap"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/fetch"
	"github.com/siterank/siterank/internal/weburl"
)

// answer is what became of one URL: a refusal, a redirect or a page. It holds
// no body.
type answer struct {
	refused  page.Reason
	redirect *page.Redirect
	page     *page.Page

	setCookie bool
	failure   error // why the page has status 0
}

const acceptHTML = "text/html,application/xhtml+xml;q=0.9,*/*;q=0.5"

// answer runs on a worker.
func (c *Crawler) answer(ctx context.Context, url string) *answer {
	if len(url) > maxURLLength {
		return &answer{refused: page.SkipURLLength}
	}
	p := &page.Page{URL: url}
	response, err := c.client.Get(ctx, fetch.Request{
		URL: url, Accept: acceptHTML, MaxBody: c.config.MaxBodySize,
		Wanted: func(r *fetch.Response, peek func() []byte) bool {
			p.ContentType = mediaType(r.Header, peek)
			return r.Status/100 == 2 && isHTML(p.ContentType)
		},
	})
	if err != nil {
		c.log.Info("no answer", zap.String("url", url), zap.Error(err))
		p.Problem = err.Error()
		return &answer{page: p, failure: err}
	}
	c.log.Debug("fetched", zap.String("url", url), zap.Int("status", response.Status), zap.Duration("took", response.Elapsed))
	p.Status, p.ResponseTime, p.Size = response.Status, response.Elapsed, max(0, response.Length)
	if isRedirect(response.Status) {
		if to, ok := weburl.NewBase(url).Resolve(response.Location); ok && response.Location != "" {
			return &answer{
				redirect:  &page.Redirect{From: url, To: weburl.Tracking(c.config.StripParams).Strip(to), Status: response.Status},
				setCookie: response.Header.Get("Set-Cookie") != "",
			}
		}
		p.Problem = "redirects to no web address"
	}
	c.read(p, response)
	return &answer{page: p}
}

func isRedirect(status int) bool {
	switch status {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther,
		http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		return true
	}
	return false
}
