// Package locate finds and downloads the ads.txt files that govern a site.
package locate

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/weburl"
)

const maxSize = 32 << 20

// Downloader fetches a file through the redirects that follow accepts; hops count from 1.
type Downloader interface {
	Download(ctx context.Context, url string, maxSize int64, follow func(hop int, url string) bool) (int, []byte, error)
}

// Files gets the files that govern the pages at some URLs, the first of which is the start page.
func Files(ctx context.Context, c Downloader, urls []string) adstxt.Copies {
	scheme, _, _ := strings.Cut(urls[0], ":")
	root := domain.Root(urls[0])
	first, answered := fetchOne(ctx, c, scheme+"://"+root+"/ads.txt")
	if !answered && weburl.Host(urls[0]) == "www."+root { // some roots have no server
		first, _ = fetchOne(ctx, c, weburl.Origin(urls[0])+"/ads.txt")
	}
	copies, declared := adstxt.Copies{first}, adstxt.Parse(first.Text).Variables["subdomain"]
	for _, url := range urls {
		if at := slices.Index(declared, weburl.Hostname(url)); at >= 0 {
			own, _ := fetchOne(ctx, c, weburl.Origin(url)+"/ads.txt")
			copies, declared = append(copies, own), slices.Delete(declared, at, at+1)
		}
	}
	return copies
}

func fetchOne(ctx context.Context, c Downloader, url string) (_ adstxt.Copy, answered bool) {
	const mostHops = 10
	left := false
	status, body, err := c.Download(ctx, url, maxSize, func(hop int, to string) bool {
		allowed := !left && hop <= mostHops // one hop may leave the domain, and must be the last
		left = domain.Root(to) != domain.Root(url)
		return allowed
	})
	if decoded, err := textfile.Decode(bytes.NewReader(body)); err == nil { // otherwise adstxt.Parse will warn
		body, _ = io.ReadAll(io.LimitReader(decoded, maxSize))
	}
	text := strings.ToValidUTF8(string(body), "\u00a0") // a stray byte is mostly Windows' non-breaking space
	switch {
	case err != nil:
		return adstxt.Copy{URL: url, Absent: err.Error()}, false
	case status/100 == 3:
		return adstxt.Copy{URL: url, Absent: "it redirects further than the specification allows"}, true
	case status != http.StatusOK:
		return adstxt.Copy{URL: url, Absent: fmt.Sprintf("it answered %d", status)}, true
	case strings.HasPrefix(strings.TrimLeft(text, "\ufeff \t\r\n"), "<"):
		return adstxt.Copy{URL: url, Absent: "an HTML page stands in its place"}, true
	}
	return adstxt.Copy{URL: url, Text: text}, true
}
