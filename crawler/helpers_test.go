package crawler

import (
	"fmt"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
)

func TestMain(m *testing.M) { testenv.Main(m) }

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
