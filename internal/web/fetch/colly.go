package fetch

import (
	"bytes"
	"context"
	"io"
	"maps"
	"net/http"
	"strings"
	"time"

	"github.com/gocolly/colly/v2"

	"github.com/siterank/siterank/internal/web/weburl"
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
	transport *tolerant
}

// NewColly returns a fetcher that keeps no cookies: each request brings its own.
func NewColly(o Options) *Colly {
	c := &Colly{timeout: o.Timeout, transport: newTolerant(o)}

	// NewCollector would let COLLY_* variables in the environment change the crawl.
	c.collector = new(colly.Collector)
	c.collector.Init()
	c.collector.UserAgent = o.UserAgent
	c.collector.AllowURLRevisit = true
	c.collector.ParseHTTPErrorResponse = true
	c.collector.SetClient(&http.Client{Transport: intercept{c.transport, o.Credentials}})
	return c
}

// Close ends the idle connections. The fetcher can still be used.
func (c *Colly) Close() { c.transport.closeIdle() }

// Fetch makes the attempt.
func (c *Colly) Fetch(ctx context.Context, request Request) (*Response, error) {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	x := &exchange{request: request, start: time.Now()}

	collector := c.collector.Clone()
	collector.Context = context.WithValue(ctx, exchangeKey{}, x)

	method, body := http.MethodGet, io.Reader(nil)
	if len(request.Body) > 0 {
		method, body = http.MethodPost, bytes.NewReader(request.Body)
	}
	if request.OnSent != nil {
		request.OnSent()
	}
	// The exchange puts the path back. Colly would only respell it, and its parser is slow.
	err := collector.Request(method, weburl.Origin(request.URL), body, nil, headerOf(request))
	if err != nil {
		return nil, explain(err, c.timeout)
	}
	x.response.Elapsed = time.Since(x.start)
	if endsAsAWholePage(x.response.Body) && CauseOf(x.response.Cut) != TooLarge {
		x.response.Cut = nil
	}
	if x.response.Cut != nil {
		x.response.Cut = explain(x.response.Cut, c.timeout)
	}
	return &x.response, nil
}

func headerOf(request Request) http.Header {
	header := http.Header{"Accept": {request.Accept}, "Accept-Encoding": {"gzip, br"}}
	maps.Copy(header, request.Header)
	if fromJar := request.Cookies.Header(request.URL); fromJar != "" {
		addCookies(header, strings.Split(fromJar, "; "))
	}
	return header
}

// addCookies adds the pairs whose names the header does not have yet.
func addCookies(header http.Header, pairs []string) {
	known := header.Get("Cookie")
	var all []string
	if known != "" {
		all = append(all, known)
	}
	for _, pair := range pairs {
		if name, _, _ := strings.Cut(pair, "="); !strings.Contains("; "+known, "; "+name+"=") {
			all = append(all, pair)
		}
	}
	if len(all) > 0 {
		header.Set("Cookie", strings.Join(all, "; "))
	}
}

// endsAsAWholePage spots a body of which nothing is missing, even if its declared length or its packing says otherwise.
func endsAsAWholePage(body []byte) bool {
	const endTag = "</html>"
	body = bytes.TrimSpace(body)
	return bytes.EqualFold(body[max(0, len(body)-len(endTag)):], []byte(endTag))
}
