package browser

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/web/ads"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/htmlscan"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// findBrowser returns the one that SITERANK_TEST_BROWSER names, or else the one that a user would get.
func findBrowser(t *testing.T) string {
	t.Helper()
	path, err := Find(os.Getenv("SITERANK_TEST_BROWSER"))
	if errors.Is(err, ErrNone) {
		t.Skip(err)
	}
	testenv.Check(t, err)
	return path
}

// rig is a browser whose fetcher reaches loopback and nothing else.
type rig struct {
	*Browser
	t        *testing.T
	mu       sync.Mutex
	warnings []string
}

func newRig(t *testing.T, adjust ...func(*Options)) *rig {
	t.Helper()
	markers, err := ads.NewMarkers("")
	testenv.Check(t, err)
	resolve := func(_ context.Context, host string) ([]netip.Addr, error) {
		t.Errorf("a request for %s was let out", host)
		return nil, errors.New("no name is resolved in a test")
	}
	colly := fetch.NewColly(fetch.Options{UserAgent: "siterank", Concurrency: 8, Timeout: time.Minute, Network: fetch.Network{Resolve: resolve}})
	r := &rig{t: t}
	options := Options{
		Path: findBrowser(t), Fetcher: colly, UserAgent: "siterank", Markers: markers, Tabs: 2, Timeout: time.Minute, MaxBody: 32 << 20,
		UserCookies: func(string) []string { return nil },
		Warn: func(format string, args ...any) {
			r.mu.Lock()
			defer r.mu.Unlock()
			r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
		},
	}
	for _, change := range adjust {
		change(&options)
	}
	r.Browser, err = New(options)
	testenv.Check(t, err)
	t.Cleanup(func() {
		r.Close()
		colly.Close()
	})
	return r
}

func (r *rig) get(url string) *fetch.Response {
	r.t.Helper()
	response, err := r.Fetch(r.t.Context(), fetch.Request{URL: url, MaxBody: 1 << 20})
	testenv.Check(r.t, err)
	return response
}

// links returns the references of a page that must have been rendered.
func (r *rig) links(url string) (refs []string) {
	r.t.Helper()
	response := r.get(url)
	if !response.IsRendered || response.Cut != nil {
		r.t.Fatalf("%s: rendered %v, cut %v", url, response.IsRendered, response.Cut)
	}
	for _, link := range htmlscan.Scan(string(response.Body), htmlscan.Options{}).Links {
		refs = append(refs, link.Ref)
	}
	slices.Sort(refs)
	return refs
}

// addLink is a script's way to add a link to the page.
const addLink = `<body><script>const link = (href, to = document.body) => to.append(Object.assign(document.createElement('a'), {href}));</script>`
