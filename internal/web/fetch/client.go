// Package fetch makes single HTTP requests through colly. It follows no
// redirect and keeps no list of visited URLs: those are the crawler's to decide.
package fetch

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/http/cookiejar"
	"strings"
	"sync"
	"time"

	"github.com/gocolly/colly/v2"
	"go.uber.org/zap"
	"golang.org/x/net/publicsuffix"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Options configure a [Client].
type Options struct {
	UserAgent   string
	Concurrency int
	// Timeout limits one request, with its body.
	Timeout time.Duration
	// Rate caps the requests a second; 0 sets no cap.
	Rate     float64
	Insecure bool
	// Credentials and Log may be nil.
	Credentials *Credentials
	Log         *zap.Logger
	Network     Network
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

	latency time.Duration // until the header came
}

// Client is safe for concurrent use.
type Client struct {
	options   Options
	collector *colly.Collector
	transport *transport
	slots     *semaphore.Weighted // requests at once, over all hosts
	rate      *rate.Limiter

	mu    sync.Mutex
	hosts map[string]*throttle
}

// New returns a client with an empty cookie jar.
func New(o Options) *Client {
	o.Log = cmp.Or(o.Log, zap.NewNop())
	c := &Client{options: o, transport: newTransport(o), rate: rate.NewLimiter(rate.Inf, 1), hosts: map[string]*throttle{}}
	c.slots = semaphore.NewWeighted(int64(o.Concurrency))
	if o.Rate > 0 {
		c.rate = rate.NewLimiter(rate.Limit(o.Rate), 1)
	}
	jar, _ := cookiejar.New(&cookiejar.Options{PublicSuffixList: publicsuffix.List}) // it never fails

	// NewCollector would let COLLY_* variables in the environment change the crawl.
	c.collector = new(colly.Collector)
	c.collector.Init()
	c.collector.UserAgent = o.UserAgent
	c.collector.AllowURLRevisit = true
	c.collector.ParseHTTPErrorResponse = true
	c.collector.MaxBodySize = 0 // the exchange caps it, and says when it did
	c.collector.SetClient(&http.Client{Transport: intercept{c.transport, o.Credentials}, Jar: jar})
	return c
}

// Close ends the idle connections.
func (c *Client) Close() { c.transport.CloseIdleConnections() }

// SetDelay keeps the requests to a URL's host at least this far apart.
func (c *Client) SetDelay(url string, delay time.Duration) { c.throttle(url).setDelay(delay) }

func (c *Client) throttle(url string) *throttle {
	host := strings.TrimPrefix(weburl.Host(url), "www.")
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.hosts[host] == nil {
		c.hosts[host] = newThrottle(c.options.Concurrency)
	}
	return c.hosts[host]
}

// once makes a single attempt.
func (c *Client) once(ctx context.Context, request Request) (*Response, error) {
	ctx, cancel := context.WithTimeout(ctx, c.options.Timeout)
	defer cancel()
	x, start := &exchange{request: request}, time.Now()
	collector := c.collector.Clone()
	collector.Context = context.WithValue(ctx, exchangeKey{}, x)
	collector.OnResponseHeaders(func(r *colly.Response) {
		if x.response.latency = time.Since(start); !x.wanted {
			r.Request.Abort()
		}
	})
	collector.OnResponse(func(r *colly.Response) { x.response.Body = r.Body })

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
