package fetch

import (
	"context"
	"errors"
	"net/http"
	"net/http/cookiejar"
	"time"

	"github.com/gocolly/colly/v2"
	"golang.org/x/net/publicsuffix"
)

// Options configure a [Colly].
type Options struct {
	UserAgent string
	// Concurrency is the number of connections to keep to one host.
	Concurrency int
	// Timeout limits one request, with its body.
	Timeout  time.Duration
	Insecure bool
	// Credentials may be nil.
	Credentials *Credentials
	Network     Network
}

// Colly is the fetcher that speaks HTTP. It makes one attempt, at once.
type Colly struct {
	timeout   time.Duration
	collector *colly.Collector
	transport *transport
}

// NewColly returns a fetcher with an empty cookie jar.
func NewColly(o Options) *Colly {
	c := &Colly{timeout: o.Timeout, transport: newTransport(o)}
	jar, _ := cookiejar.New(&cookiejar.Options{PublicSuffixList: publicsuffix.List}) // It never fails.

	// NewCollector would let COLLY_* variables in the environment change the crawl.
	c.collector = new(colly.Collector)
	c.collector.Init()
	c.collector.UserAgent = o.UserAgent
	c.collector.AllowURLRevisit = true
	c.collector.ParseHTTPErrorResponse = true
	c.collector.MaxBodySize = 0 // The exchange caps the body, and says when it did.
	c.collector.SetClient(&http.Client{Transport: intercept{c.transport, o.Credentials}, Jar: jar})
	return c
}

// Close ends the idle connections. The fetcher can still be used.
func (c *Colly) Close() { c.transport.CloseIdleConnections() }

// Fetch makes the attempt.
func (c *Colly) Fetch(ctx context.Context, request Request) (*Response, error) {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	start := time.Now()
	x := &exchange{request: request}

	collector := c.collector.Clone()
	collector.Context = context.WithValue(ctx, exchangeKey{}, x)
	collector.OnResponseHeaders(func(r *colly.Response) {
		x.response.Latency = time.Since(start)
		if !x.wanted {
			r.Request.Abort()
		}
	})
	collector.OnResponse(func(r *colly.Response) { x.response.Body = r.Body })

	header := http.Header{"Accept": {request.Accept}, "Accept-Encoding": {"gzip, br"}}
	err := collector.Request(http.MethodGet, request.URL, nil, nil, header)
	if err != nil && !errors.Is(err, colly.ErrAbortedAfterHeaders) {
		return nil, explain(err, c.timeout)
	}
	x.response.Elapsed = time.Since(start)
	if x.response.Cut != nil {
		x.response.Cut = explain(x.response.Cut, c.timeout)
	}
	return &x.response, nil
}
