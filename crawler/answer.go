package crawler

import (
	"context"
	"errors"

	"go.uber.org/zap"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/weburl"
)

// answer is what became of one URL: a refusal, a redirect or a page. It holds
// no body.
type answer struct {
	refused  page.Reason
	redirect *page.Redirect
	page     *page.Page

	location  string // a redirect's target, before it is stripped
	setCookie bool
	failure   error // why nothing answered
	symptom   string
}

const acceptHTML = "text/html,application/xhtml+xml;q=0.9,*/*;q=0.5"

// answer runs on a worker.
func (c *Crawler) answer(ctx context.Context, url string) *answer {
	a := c.ask(ctx, url, url)
	// A site may insist on a parameter that is stripped. The page is then had with it, under its plain name.
	if a.redirect != nil && a.redirect.To == url && a.location != url {
		if a = c.ask(ctx, url, a.location); a.redirect != nil {
			a.setCookie = true // and perhaps it only needed one
		}
	}
	return a
}

// ask requests an address, and names the answer by url.
func (c *Crawler) ask(ctx context.Context, url, address string) *answer {
	p := &page.Page{URL: url}
	response, err := c.fetcher.Fetch(ctx, fetch.Request{
		URL: address, Accept: acceptHTML, MaxBody: c.config.MaxBodySize,
		Wanted: func(r *fetch.Response, peek func() []byte) bool {
			p.ContentType = mediaType(r.Header, peek)
			return r.Status/100 != 3 && p.IsHTML()
		},
	})
	if refusal, refused := errors.AsType[*fetch.Refusal](err); refused {
		return &answer{refused: refusal.Reason, failure: refusal.Cause}
	}
	if err != nil {
		c.log.Info("no answer", zap.String("url", url), zap.Error(err))
		p.Problem = err.Error()
		return &answer{page: p, failure: err}
	}
	c.log.Debug("fetched", zap.String("url", url), zap.Int("status", response.Status), zap.Duration("took", response.Elapsed))
	p.Status, p.ResponseTime, p.Size = response.Status, response.Elapsed, max(0, response.Length)
	if to, redirects := response.Target(url); redirects {
		return &answer{
			redirect:  &page.Redirect{From: url, To: weburl.Tracking(c.config.StripParams).Strip(to), Status: response.Status},
			location:  to,
			setCookie: response.Header.Get("Set-Cookie") != "",
		}
	}
	if response.Status/100 == 3 {
		p.Problem = "redirects to no web address"
	}
	return &answer{page: p, symptom: c.read(p, response)}
}
