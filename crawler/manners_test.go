package crawler

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/web/fetch"
)

// failsFirst answers the first requests with one handler, and the rest with another.
func failsFirst(times int32, fault, then http.HandlerFunc) http.HandlerFunc {
	var requests atomic.Int32
	return func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) <= times {
			fault(w, r)
		} else {
			then(w, r)
		}
	}
}

func TestPassingFaultsLoseNothingAndLastingOnesAreBounded(t *testing.T) {
	t.Parallel()
	reset := func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	c := crawl(t, Routes{
		"/":      Links("/busy", "/reset", "/half", "/down", "/later"),
		"/busy":  failsFirst(2, Status(429), Links("/a")),
		"/reset": failsFirst(2, reset, Links("/b")),
		"/half":  failsFirst(1, WithHeader("Content-Length", "99", leaf), Links("/c")),
		"/down":  WithHeader("Retry-After", "0", Status(503)),
		"/later": WithHeader("Retry-After", "86400", Status(429)),
		"*":      leaf,
	})
	c.want("/@0 /busy@1 /reset@1 /half@1 /down@1(503) /later@1(429) /a@2 /b@2 /c@2")
	if down, later := c.server.Count("/down"), c.server.Count("/later"); down != 5 || later != 1 {
		t.Errorf("%d and %d tries", down, later)
	}
}

// These tests check only that a crawl is slow enough, which a busy machine cannot upset.
func TestTheSitesWishesSetThePace(t *testing.T) {
	asDate := func(w http.ResponseWriter, r *http.Request) {
		skewed := time.Now().Add(-time.Hour).UTC()
		w.Header().Set("Date", skewed.Format(http.TimeFormat))
		WithHeader("Retry-After", skewed.Add(time.Second).Format(http.TimeFormat), Status(503))(w, r)
	}
	for name, c := range map[string]struct {
		routes Routes
		rate   float64
	}{
		"Retry-After":           {Routes{"/1": failsFirst(1, WithHeader("Retry-After", "1", Status(429)), leaf)}, 0},
		"Retry-After as a date": {Routes{"/1": failsFirst(1, asDate, leaf)}, 0},
		"Crawl-delay":           {Routes{"/robots.txt": HTML("User-agent: *\nCrawl-delay: 0.2")}, 0},
		"rate":                  {Routes{}, 5},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c.routes["/"], c.routes["*"] = Links("/1", "/2", "/3", "/4"), leaf
			start := time.Now()
			crawl(t, c.routes, func(config *Config) { config.Rate, config.SkipSitemaps = c.rate, true }).want("/@0 /1@1 /2@1 /3@1 /4@1")
			if took := time.Since(start); took < 990*time.Millisecond {
				t.Errorf("it took only %v", took)
			}
		})
	}
}

func TestCredentialsStayWithTheSite(t *testing.T) {
	var mu sync.Mutex
	seen := map[string]string{}
	record := func(name string, next http.HandlerFunc) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			user, password, _ := r.BasicAuth()
			mu.Lock()
			seen[name] = strings.Join([]string{user, password, r.Header.Get("X-Key"), r.Header.Get("Cookie"), r.UserAgent()[:9]}, " ")
			mu.Unlock()
			next(w, r)
		}
	}
	other := Serve(t, Routes{"/": record("other", leaf)})
	own := Serve(t, Routes{"/": record("own", Redirect(other.URL))})
	tryCrawl(t, own, func(c *Config) {
		c.URL, c.Headers, c.Cookies = strings.Replace(own.URL, "//", "//me:pw@", 1), []string{"X-Key: k"}, []string{"a=1; b=2"}
	})
	if seen["own"] != "me pw k a=1; b=2 siterank/" || seen["other"] != "    siterank/" {
		t.Errorf("seen %q", seen)
	}
}

func TestTLSAndHTTP2(t *testing.T) {
	secure := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { HTML("<title>"+r.Proto)(w, r) }))
	secure.EnableHTTP2, secure.Config.ErrorLog = true, log.New(io.Discard, "", 0)
	secure.StartTLS()
	defer secure.Close()
	server := &Server{Server: secure}
	wantText(t, fmt.Sprint(tryCrawl(t, server, func(c *Config) { c.URL = strings.TrimPrefix(c.URL, "https://") }).err), "certificate", "--insecure")
	wantText(t, tryCrawl(t, server, func(c *Config) { c.Insecure = true }).page("/").Title, "HTTP/2")
}

// pipes is a network of memory pipes, so that no test address is ever really dialled.
type pipes struct {
	net.Listener
	conns  chan net.Conn
	closed sync.Once

	mu      sync.Mutex
	dialled []string
}

func (p *pipes) Accept() (net.Conn, error) {
	if conn, open := <-p.conns; open {
		return conn, nil
	}
	return nil, net.ErrClosed
}

func (p *pipes) Close() error   { p.closed.Do(func() { close(p.conns) }); return nil }
func (p *pipes) Addr() net.Addr { return &net.TCPAddr{} }

func pipeNetwork(t *testing.T, handler http.HandlerFunc, resolve func(host string) string) (*pipes, func(*Config)) {
	p := &pipes{conns: make(chan net.Conn)}
	server := &httptest.Server{Listener: p, Config: &http.Server{Handler: handler}}
	server.Start()
	t.Cleanup(server.Close)
	return p, func(c *Config) {
		c.URL, c.Subdomains = "http://site.example/", true
		c.network = fetch.Network{
			Resolve: func(_ context.Context, host string) ([]netip.Addr, error) {
				if address, err := netip.ParseAddr(resolve(host)); err == nil {
					return []netip.Addr{address}, nil
				}
				return nil, errors.New("unknown host")
			},
			Dial: func(_ context.Context, _, address string) (net.Conn, error) {
				p.mu.Lock()
				p.dialled = append(p.dialled, address)
				p.mu.Unlock()
				near, far := net.Pipe()
				p.conns <- far
				return near, nil
			},
		}
	}
}

const publicAddress = "203.0.113.7"

var nowhere = &Server{Server: &httptest.Server{URL: "http://site.example"}}

func TestAPublicCrawlNeverDialsAnInternalAddress(t *testing.T) {
	for _, internal := range []string{"127.0.0.1", "10.1.2.3", "169.254.1.1", "100.64.0.1", "0.0.0.0", "::1", "::ffff:192.168.0.1", "fd00::1", "64:ff9b::a00:1"} {
		literal := "http://" + net.JoinHostPort(internal, "80") + "/"
		var lookups atomic.Int32
		for name, c := range map[string]struct {
			handler http.HandlerFunc
			resolve func(string) string
		}{
			"a redirect": {Redirect(literal), func(string) string { return publicAddress }},
			"a subdomain": {Links("http://db.site.example/"), func(host string) string {
				return map[bool]string{true: publicAddress, false: internal}[host == "site.example"]
			}},
			"a name that changes": {WithHeader("Connection", "close", leaf), func(string) string {
				return map[bool]string{true: publicAddress, false: internal}[lookups.Add(1) == 1]
			}},
		} {
			network, configure := pipeNetwork(t, c.handler, c.resolve)
			result := tryCrawl(t, nowhere, configure)
			outcome := fmt.Sprint(result.err)
			if result.err == nil {
				outcome = result.Pages[len(result.Pages)-1].Problem
			}
			if wantText(t, outcome, "internal address"); strings.ReplaceAll(strings.Join(network.dialled, ""), publicAddress+":80", "") != "" {
				t.Errorf("%s to %s dialled %v", name, internal, network.dialled)
			}
		}
	}
}

func TestTwinsAreInScopeAndAnInternalSiteCanBeCrawled(t *testing.T) {
	_, configure := pipeNetwork(t, Links("http://www.site.example/", "http://blog.site.example/"), func(string) string { return "10.0.0.1" })
	tryCrawl(t, nowhere, configure, func(c *Config) { c.Subdomains = false }).want("/@0 http://www.site.example/@1")
	tryCrawl(t, nowhere, configure).want("/@0 http://www.site.example/@1 http://blog.site.example/@1")
}

func TestTheEnvironmentsProxyIsUsed(t *testing.T) {
	t.Setenv("HTTP_PROXY", "http://proxy.example:3128")
	t.Setenv("NO_PROXY", "none.example")
	t.Setenv("COLLY_MAX_REQUESTS", "1") // must change nothing
	network, configure := pipeNetwork(t, func(w http.ResponseWriter, r *http.Request) {
		HTML("<a href=/a></a><title>"+r.RequestURI)(w, r)
	}, func(string) string { return "" })
	c := tryCrawl(t, nowhere, configure)
	if c.want("/@0 /a@1"); c.page("/a").Title != "http://site.example/a" || network.dialled[0] != "proxy.example:3128" {
		t.Errorf("page %+v, dialled %v", c.page("/a"), network.dialled)
	}
}

func TestConcurrencyIsNeverPassed(t *testing.T) {
	var active, over atomic.Int32
	routes := Tangle(2, 100)
	for path, handler := range routes {
		routes[path] = func(w http.ResponseWriter, r *http.Request) {
			if active.Add(1) > 6 {
				over.Add(1)
			}
			time.Sleep(2 * time.Millisecond)
			active.Add(-1)
			handler(w, r)
		}
	}
	if crawl(t, routes, func(c *Config) { c.Concurrency = 6 }); over.Load() > 0 {
		t.Errorf("%d requests were too many", over.Load())
	}
}

// A stand-in for HTTP, as a browser would be, gets robots.txt and retries from the wrappers.
func TestAnyFetcherGetsTheCrawlsManners(t *testing.T) {
	bodies := map[string]string{
		"/robots.txt": "User-agent: *\nDisallow: /private",
		"/":           "<a href=/busy></a><a href=/private></a>",
	}
	config := DefaultConfig("https://site.example/")
	config.Concurrency = 1
	c, err := New(config)
	testenv.Check(t, err)
	var asked []string
	c.addManners(fetch.Func(func(_ context.Context, request fetch.Request) (*fetch.Response, error) {
		path := strings.TrimPrefix(request.URL, "https://site.example")
		asked = append(asked, path)
		if path == "/busy" && request.Retries == 0 {
			return &fetch.Response{Status: http.StatusTooManyRequests}, nil
		}
		r := &fetch.Response{Status: http.StatusOK, Header: http.Header{"Content-Type": {"text/html"}}}
		if request.Wanted == nil || request.Wanted(r, nil) {
			r.Body = []byte(bodies[path])
		}
		return r, nil
	}))
	var site page.Site
	testenv.Check(t, c.Crawl(t.Context(), site.Add))
	if got := strings.Join(asked, " "); got != "/robots.txt / /"+madeUpName+" /busy /busy" || site.Skipped[0].Reason != page.SkipRobots {
		t.Errorf("asked for %s, and skipped %v", got, site.Skipped)
	}
}
