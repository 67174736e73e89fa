package adstxt

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Copy is an ads.txt as it was fetched.
type Copy struct {
	URL  string `json:"url"`
	Text string `json:"text,omitempty"`
	// Absent says why there is no text.
	Absent string `json:"absent,omitempty"`
}

// Copies are the root domain's file, and then those of the subdomains that it declares.
type Copies []Copy

const maxSize = 32 << 20

// Fetch gets the files that govern the pages at some URLs, the first of which is the start page.
func Fetch(ctx context.Context, c *crawler.Crawler, urls []string) Copies {
	scheme, _, _ := strings.Cut(urls[0], ":")
	root := weburl.RootDomain(urls[0])
	first, answered := fetchOne(ctx, c, scheme+"://"+root+"/ads.txt")
	if !answered && weburl.Host(urls[0]) == "www."+root { // some roots have no server
		first, _ = fetchOne(ctx, c, weburl.Origin(urls[0])+"/ads.txt")
	}
	copies, declared := Copies{first}, Parse(first.Text).Variables["subdomain"]
	for _, url := range urls {
		if at := slices.Index(declared, weburl.Hostname(url)); at >= 0 {
			own, _ := fetchOne(ctx, c, weburl.Origin(url)+"/ads.txt")
			copies, declared = append(copies, own), slices.Delete(declared, at, at+1)
		}
	}
	return copies
}

func fetchOne(ctx context.Context, c *crawler.Crawler, url string) (_ Copy, answered bool) {
	const mostHops = 10
	left := false
	status, body, err := c.Download(ctx, url, maxSize, func(hop int, to string) bool {
		allowed := !left && hop <= mostHops // one hop may leave the domain, and must be the last
		left = weburl.RootDomain(to) != weburl.RootDomain(url)
		return allowed
	})
	if decoded, err := textfile.Decode(bytes.NewReader(body)); err == nil { // otherwise Parse will warn
		body, _ = io.ReadAll(io.LimitReader(decoded, maxSize))
	}
	text := strings.ToValidUTF8(string(body), "\u00a0") // a stray byte is mostly Windows' non-breaking space
	switch {
	case err != nil:
		return Copy{URL: url, Absent: err.Error()}, false
	case status/100 == 3:
		return Copy{URL: url, Absent: "it redirects further than the specification allows"}, true
	case status != http.StatusOK:
		return Copy{URL: url, Absent: fmt.Sprintf("it answered %d", status)}, true
	case strings.HasPrefix(strings.TrimLeft(text, "\ufeff \t\r\n"), "<"):
		return Copy{URL: url, Absent: "an HTML page stands in its place"}, true
	}
	return Copy{URL: url, Text: text}, true
}

// For returns the place of the file that governs a page.
func (c Copies) For(url string) int {
	return max(0, slices.IndexFunc(c, func(own Copy) bool { return weburl.Host(own.URL) == weburl.Host(url) }))
}
