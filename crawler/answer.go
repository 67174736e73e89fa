package crawler

import (
	"cmp"
	"context"
	"errors"

	"go.uber.org/zap"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/cookies"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/weburl"
)

// question is one URL to request.
type question struct {
	url     string
	cookies *cookies.Jar
	// repeats is how often to ask again for a temporary redirect, to see whether it is random.
	repeats int
	// once asks for no retries.
	once bool
}

// answer is what became of one URL: a refusal, a redirect or a page. It holds no body.
type answer struct {
	refused  page.Reason
	redirect *page.Redirect
	page     *page.Page

	// location is a redirect's target before it is stripped.
	location string
	// cookies are those of the question and those that a redirect set, or nil if it set none.
	cookies *cookies.Jar

	// failure says why nothing answered.
	failure error
	// trouble is set if the answer may be the site's to us, and not to this URL.
	trouble *trouble
	// symptom says why a start page may be hiding its site.
	symptom  string
	likeness likeness
	passages []htmlscan.Passage
	// isRemembered is set if an earlier attempt got the answer.
	isRemembered bool
}

const acceptHTML = "text/html,application/xhtml+xml;q=0.9,*/*;q=0.5"

// answer runs on a worker.
func (c *Crawler) answer(ctx context.Context, q question) *answer {
	a := c.sentry.vet(ctx, q, c.ask(ctx, q))
	if c.isRandom(ctx, q, a) {
		c.warn("%s redirects to another page each time, so the links to it count for no page", q.url)
		return &answer{refused: page.SkipRandom}
	}
	return a
}

// ask copes with a site that insists on a parameter which the crawl strips. The
// page is then requested with it, and keeps its plain name.
func (c *Crawler) ask(ctx context.Context, q question) *answer {
	a := c.request(ctx, q, q.url)
	if a.redirect == nil || a.redirect.To != q.url || a.location == q.url {
		return a
	}
	q.cookies = cmp.Or(a.cookies, q.cookies)
	second := c.request(ctx, q, a.location)
	if second.redirect != nil {
		second.cookies = cmp.Or(second.cookies, a.cookies)
	}
	return second
}

// request fetches an address, and names the answer by the question's URL.
func (c *Crawler) request(ctx context.Context, q question, address string) *answer {
	p := &page.Page{URL: q.url}
	response, err := c.pageFetcher().Fetch(ctx, fetch.Request{
		URL:         address,
		Accept:      acceptHTML,
		MaxBody:     c.config.MaxBodySize,
		Cookies:     q.cookies,
		Once:        q.once,
		WillRelease: !c.config.Render, // A browser may still be reading the page that it was given.
		Wanted: func(r *fetch.Response, peek func() []byte) bool {
			p.ContentType = mediaType(r.Header, peek)
			return r.Status/100 != 3 && p.IsHTML()
		},
	})
	if refusal, refused := errors.AsType[*fetch.Refusal](err); refused {
		return &answer{refused: refusal.Reason, failure: refusal.Cause}
	}
	if err != nil {
		c.log.Info("no answer", zap.String("url", q.url), zap.Error(err))
		p.Problem, p.Kind = err.Error(), page.KindError
		return &answer{page: p, failure: err, trouble: &trouble{kind: outage, cause: p.Problem}}
	}
	defer response.Release()
	c.log.Debug("fetched", zap.String("url", q.url), zap.Int("status", response.Status), zap.Duration("took", response.Elapsed))

	if to, redirects := response.Target(q.url); redirects {
		to += cmp.Or(c.routeOf(response.Location), c.routeOf(q.url)) // A browser carries its fragment along.
		hop := &page.Redirect{From: q.url, To: weburl.Tracking(c.config.StripParams).Strip(to), Status: response.Status}
		a := &answer{redirect: hop, location: to, trouble: c.troubleOfRedirect(hop)}
		if jar := q.cookies.With(address, response.Header); jar != q.cookies {
			a.cookies = jar
		}
		return a
	}
	p.Status, p.ResponseTime, p.Size = response.Status, response.Elapsed, max(0, response.Length)
	if response.Status/100 == 3 {
		p.Problem = "redirects to no web address"
	}
	return c.read(p, response)
}
