// Package fetch makes single HTTP requests through colly. It follows no
// redirect and keeps no list of visited URLs: those are the crawler's to decide.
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

// Options configure a [Client].
type Options struct {
	UserAgent   string
	Concurrency int
	// Timeout limits one request, with its body.
	Timeout time.Duration
}

// Request says what to fetch.
type Request struct {
	URL    string
	Accept string
	// MaxBody caps the decoded body, in bytes.
	MaxBody int64
	// Wanted decides from the status, the header and the first bytes whether
	// the body is worth downloading. Nil wants every body.
	Wanted func(r *Response, peek func() []byte) bool
}

// Response is a server's answer.
type Response struct {
	Status int
	Header http.Header
	// Location is the header as written; a browser accepts more than net/url does.
	Location string
	// Length is the declared length of the body, or -1.
	Length int64
	// Body is nil if it was not wanted.
	Body []byte
	// Cut is why Body is not whole, if so.
	Cut     error
	Elapsed time.Duration
}

// Client is safe for concurrent use.
type Client struct {
	options   Options
	collector *colly.Collector
	transport *http.Transport
}

// New returns a client with an empty cookie jar.
func New(o Options) *Client {
	c := &Client{options: o, transport: newTransport(o)}
	jar, _ := cookiejar.New(&cookiejar.Options{PublicSuffixList: publicsuffix.List}) // it never fails

	// NewCollector would let COLLY_* variables in the environment change the crawl.
	c.collector = new(colly.Collector)
	c.collector.Init()
	c.collector.UserAgent = o.UserAgent
	c.collector.AllowURLRevisit = true
	c.collector.ParseHTTPErrorResponse = true
	c.collector.MaxBodySize = 0 // the exchange caps it, and says when it did
	c.collector.SetClient(&http.Client{Transport: intercept{c.transport}, Jar: jar})
	return c
}

// Close ends the idle connections.
func (c *Client) Close() { c.transport.CloseIdleConnections() }

// Get fetches one URL. An error means that nothing answered.
func (c *Client) Get(ctx context.Context, request Request) (*Response, error) {
	ctx, cancel := context.WithTimeout(ctx, c.options.Timeout)
	defer cancel()
	x := &exchange{request: request}
	collector := c.collector.Clone()
	collector.Context = context.WithValue(ctx, exchangeKey{}, x)
	collector.OnResponseHeaders(func(r *colly.Response) {
		if !x.wanted {
			r.Request.Abort()
		}
	})
	collector.OnResponse(func(r *colly.Response) { x.response.Body = r.Body })

	start := time.Now()
	header := http.Header{"Accept": {request.Accept}, "Accept-Encoding": {"gzip, br"}}
	if err := collector.Request(http.MethodGet, request.URL, nil, nil, header); err != nil &&
		!errors.Is(err, colly.ErrAbortedAfterHeaders) {
		return nil, c.explain(err)
	}
	x.response.Elapsed = time.Since(start)
	if x.response.Cut != nil {
		x.response.Cut = c.explain(x.response.Cut)
	}
	return &x.response, nil
}
