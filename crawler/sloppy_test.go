package crawler

import (
	"compress/flate"
	"compress/zlib"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	. "github.com/siterank/siterank/internal/dev/testsite"
)

const middle = "<title>Middle</title><a href=/behind></a>"

// onTheWire writes a whole response, byte for byte, and hangs up.
func onTheWire(header, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		conn, _, err := http.NewResponseController(w).Hijack()
		if err != nil {
			panic(err)
		}
		_, _ = io.WriteString(conn, "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nConnection: close\r\n"+header+"\r\n\r\n"+body)
		_ = conn.Close()
	}
}

func TestSloppyHeadersAreRead(t *testing.T) {
	chunked := fmt.Sprintf("%x\r\n%s\r\n0\r\n\r\n", len(middle), middle)
	for header, body := range map[string]string{
		"X-Frame-Options SAMEORIGIN":  middle,
		"Größe: 1":                    middle,
		"X-Debug: a\x01b":             middle,
		"Content-Length: many":        middle,
		"Transfer-Encoding: identity": middle,
		"Transfer-Encoding: chunked\r\nTransfer-Encoding: chunked": chunked,
		"Content-Length: 999": middle + "</html>\n",
	} {
		t.Run(header, func(t *testing.T) {
			routes := Routes{"/": Links("/odd"), "/odd": onTheWire(header, body), "/behind": leaf}
			crawl(t, routes).wantWhole(3)

			secure := httptest.NewTLSServer(Serve(t, routes))
			defer secure.Close()
			tryCrawl(t, &Server{Server: secure}, func(c *Config) { c.Insecure = true }).wantWhole(3)
		})
	}
}

func TestPackedBodiesAreReadWithOneRequest(t *testing.T) {
	whole := gzipped(middle)
	for name, c := range map[string]struct{ encoding, body string }{
		"no trailer":     {"gzip", whole[:len(whole)-8]},
		"bytes after it": {"gzip", whole + "<!-- cached -->"},
		"two members":    {"gzip", gzipped("<p>") + whole},
		"not packed":     {"gzip", middle},
		"zlib":           {"deflate", packed(func(w io.Writer) io.WriteCloser { return zlib.NewWriter(w) }, middle)},
		"raw deflate":    {"deflate", packed(func(w io.Writer) io.WriteCloser { z, _ := flate.NewWriter(w, 6); return z }, middle)},
		"zstd":           {"zstd", packed(func(w io.Writer) io.WriteCloser { z, _ := zstd.NewWriter(w); return z }, middle)},
	} {
		odd := WithHeader("Content-Encoding", c.encoding, HTML(c.body))
		got := crawl(t, Routes{"/robots.txt": odd, "/": Links("/odd"), "/odd": odd, "/behind": leaf})
		if got.wantWhole(3); got.server.Count("/odd") != 1 || got.server.Count("/robots.txt") != 1 {
			t.Errorf("%s: requested %v", name, got.server.Requested())
		}
	}
	half := crawl(t, Routes{"/": Links("/odd"), "/odd": WithHeader("Content-Encoding", "gzip", HTML(whole[:len(whole)/2]))})
	if wantText(t, half.page("/odd").Problem, "gzip data is damaged"); half.Complete() {
		t.Error("half a page counts as whole")
	}
}

func TestHeadersAndDrawingsCountAsTheirHTMLTwins(t *testing.T) {
	c := crawl(t, Routes{
		"/":      HTML(`<a href=/latin></a><a href=/wait></a><a href="/cdn-cgi/l/email-protection#1a"></a><svg><a xlink:href=/print></a></svg>`),
		"/latin": Redirect("/men\xfa"),
		"/wait":  WithHeader("Refresh", "0; url=/behind", leaf),
		"/print": WithHeader("Link", `</a,b.png>; rel=preload, </>; title="x"; rel="canonical"`, leaf),
		"*":      leaf,
	})
	if c.want("/@0 /men%FA@1 /wait@1 /print@1 /behind@2"); c.local(c.page("/print").Canonical) != "/" {
		t.Errorf("page %+v", c.page("/print"))
	}
}

func TestAnAtomFeedListsOnlyItsEntriesPages(t *testing.T) {
	const feed = `<feed><entry><link href="/plain"/><link rel="alternate" href="/story"/><link rel="replies" href="/comments"/></entry></feed>`
	if c := crawl(t, Routes{"/": leaf, "/sitemap.xml": HTML(feed)}); c.local(strings.Join(c.Orphans, " ")) != "/plain /story" {
		t.Errorf("orphans %v", c.Orphans)
	}
}
