package crawler

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
)

func TestMain(m *testing.M) {
	trustOnlyTheTestRoot()
	testenv.Main(m)
}

// crawled is a finished crawl of a test site.
type crawled struct {
	page.Site
	t        *testing.T
	server   *testsite.Server
	warnings string
	err      error
}

func tryCrawl(t *testing.T, server *testsite.Server, adjust ...func(*Config)) *crawled {
	t.Helper()
	config := DefaultConfig(server.URL)
	config.firstPause = 10 * time.Millisecond
	for _, change := range adjust {
		change(&config)
	}
	c, err := New(config)
	testenv.Check(t, err)
	result := &crawled{t: t, server: server}
	result.err = c.Crawl(t.Context(), result.Add)
	result.Orphans = c.Orphans(t.Context())
	result.warnings = strings.Join(c.Warnings(), "\n")
	return result
}

func crawl(t *testing.T, routes testsite.Routes, adjust ...func(*Config)) *crawled {
	t.Helper()
	result := tryCrawl(t, testsite.Serve(t, routes), adjust...)
	testenv.Check(t, result.err)
	return result
}

func (c *crawled) local(text string) string { return strings.ReplaceAll(text, c.server.URL, "") }

// summary lists the pages as path@depth, with any status but 200, then the skips.
func (c *crawled) summary() string {
	var parts []string
	for _, p := range c.Pages {
		part := fmt.Sprintf("%s@%d", p.URL, p.Depth)
		if p.Status != 200 {
			part += fmt.Sprintf("(%d)", p.Status)
		}
		parts = append(parts, part)
	}
	for _, skip := range c.Skipped {
		parts = append(parts, fmt.Sprintf("%s!%s", skip.URL, skip.Reason))
	}
	return c.local(strings.Join(parts, " "))
}

func (c *crawled) want(summary string) {
	c.t.Helper()
	if got := c.summary(); got != summary {
		c.t.Errorf("crawled %s\n   want %s", got, summary)
	}
}

func (c *crawled) page(path string) *page.Page {
	c.t.Helper()
	for _, p := range c.Pages {
		if c.local(p.URL) == path {
			return p
		}
	}
	c.t.Fatalf("no page %s in %s", path, c.summary())
	return nil
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q does not say %q", text, part)
		}
	}
}

var leaf = testsite.Links()

// titled answers with a page whose links all have the same text, as the trap guard must not go by that.
func titled(title string, refs ...string) http.HandlerFunc {
	body := "<title>" + title + "</title>"
	for _, ref := range refs {
		body += `<a href="` + ref + `">more</a>`
	}
	return testsite.HTML(body)
}

const sectionPages = 31

// sections is a home page, 5 sections and 5 stories in each. Where instead returns a handler, that answers.
func sections(instead func(r *http.Request) http.HandlerFunc, menu ...string) testsite.Routes {
	return testsite.Routes{"*": func(w http.ResponseWriter, r *http.Request) {
		refs := append([]string{"/"}, menu...)
		for i := 0; i < 5 && strings.Count(r.URL.Path, "/") == 1; i++ {
			refs = append(refs, fmt.Sprint(strings.TrimSuffix(r.URL.Path, "/"), "/s", i))
		}
		if handler := instead(r); handler != nil {
			handler(w, r)
		} else if r.URL.Path == "/"+madeUpName {
			http.NotFound(w, r)
		} else {
			titled(r.URL.Path, refs...)(w, r)
		}
	}}
}

func temporarily(location string) http.HandlerFunc {
	return testsite.WithHeader("Location", location, testsite.Status(http.StatusFound))
}

func (c *crawled) skipped(reason page.Reason) (n int) {
	for _, skip := range c.Skipped {
		if skip.Reason == reason {
			n++
		}
	}
	return n
}

// wantWhole wants every page of a site, none of them broken, and no warning.
func (c *crawled) wantWhole(pages int) {
	c.t.Helper()
	if len(c.Pages) != pages || !c.Complete() || c.warnings != "" || slices.ContainsFunc(c.Pages, (*page.Page).Broken) {
		c.t.Errorf("%d pages, want %d: %.300s\n%s", len(c.Pages), pages, c.summary(), c.warnings)
	}
}

func loggedIn(c *Config) { c.Cookies = []string{"session=1"} }
