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
	DownloadTyped(ctx context.Context, url string, maxSize int64, follow func(hop int, url string) bool) (int, string, []byte, error)
}

// Files gets the files that govern the pages at some URLs, the first of which is the start page.
// If one cannot be read, lastGood is asked for its text as it last was, or "". It may be nil.
func Files(ctx context.Context, c Downloader, urls []string, lastGood func(url string) string) adstxt.Copies {
	recall := func(fetched adstxt.Copy) adstxt.Copy {
		if fetched.Failure != "" && lastGood != nil {
			fetched.Text = lastGood(fetched.URL)
		}
		return fetched
	}
	scheme, _, _ := strings.Cut(urls[0], ":")
	root := domain.Root(urls[0])
	first, answered := fetchOne(ctx, c, scheme+"://"+root+"/ads.txt")
	first = recall(first)
	if !answered && first.Text == "" && weburl.Host(urls[0]) == "www."+root { // Some roots have no server.
		first, _ = fetchOne(ctx, c, weburl.Origin(urls[0])+"/ads.txt")
		first = recall(first)
	}
	copies, declared := adstxt.Copies{first}, adstxt.Parse(first.Text).Variables["subdomain"]
	for _, url := range urls {
		if at := slices.Index(declared, weburl.Hostname(url)); at >= 0 {
			own, _ := fetchOne(ctx, c, weburl.Origin(url)+"/ads.txt")
			copies, declared = append(copies, recall(own)), slices.Delete(declared, at, at+1)
		}
	}
	return copies
}

func fetchOne(ctx context.Context, c Downloader, url string) (fetched adstxt.Copy, answered bool) {
	const mostHops = 10
	left := false
	status, mediaType, body, err := c.DownloadTyped(ctx, url, maxSize, func(hop int, to string) bool {
		allowed := !left && hop <= mostHops // One hop may leave the domain, and must be the last.
		left = domain.Root(to) != domain.Root(url)
		return allowed
	})
	fetched.URL = url
	switch text := decode(body); {
	case err != nil:
		fetched.Absent, fetched.Failure = err.Error(), err.Error()
	case status/100 == 3:
		fetched.Absent = "it redirects further than the specification allows"
	case status == http.StatusNotFound || status == http.StatusGone:
		fetched.Absent = fmt.Sprintf("it answered %d", status)
	case status/100 != 2:
		fetched.Absent = fmt.Sprintf("it answered %d", status)
		fetched.Failure = fetched.Absent
	case strings.HasPrefix(strings.TrimLeft(text, "\ufeff \t\r\n"), "<"):
		fetched.Absent = "an HTML page stands in its place"
	default:
		fetched.Text = text
		if mediaType != "text/plain" {
			fetched.WrongType = mediaType
		}
	}
	return fetched, err == nil
}

func decode(body []byte) string {
	if decoded, err := textfile.Decode(bytes.NewReader(body)); err == nil { // Otherwise adstxt.Parse will warn.
		body, _ = io.ReadAll(io.LimitReader(decoded, maxSize))
	}
	return strings.ToValidUTF8(string(body), "\u00a0") // A stray byte is mostly Windows' non-breaking space.
}
