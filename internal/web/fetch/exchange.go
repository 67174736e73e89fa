package fetch

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/siterank/siterank/internal/web/weburl"
)

// exchange is one request and its response, as they pass between colly and the
// network. Left alone, colly would respell the URL, follow redirects, unpack
// gzip without a cap and decode text by the header only.
type exchange struct {
	request  Request
	response Response
	wanted   bool
}

type exchangeKey struct{}

type intercept struct {
	next        http.RoundTripper
	credentials *Credentials
}

func (i intercept) RoundTrip(original *http.Request) (*http.Response, error) {
	x, ok := original.Context().Value(exchangeKey{}).(*exchange)
	if !ok {
		return nil, errors.New("a request came from outside the client")
	}
	request := *original
	request.URL = exactly(x.request.URL, original.URL)
	i.credentials.addTo(&request, x.request.URL)
	answer, err := i.next.RoundTrip(&request)
	if err != nil {
		return nil, err
	}
	x.response = Response{
		Status: answer.StatusCode, Header: answer.Header, Location: answer.Header.Get("Location"), Length: answer.ContentLength,
	}
	body := &cappedBody{
		raw: answer.Body, encoding: answer.Header.Get("Content-Encoding"), limit: x.request.MaxBody, cut: &x.response.Cut,
	}
	var reader io.Reader = body
	x.wanted = x.request.Wanted == nil || x.request.Wanted(&x.response, func() []byte {
		buffered := bufio.NewReader(body)
		reader = buffered
		head, _ := buffered.Peek(512) // a shorter body gives what it has
		return bytes.Clone(head)
	})
	if !x.wanted && answer.ContentLength >= 0 && answer.ContentLength <= drainLimit {
		_, _ = io.Copy(io.Discard, answer.Body) // a failure only costs the connection
	}

	forColly := *answer
	forColly.Request, forColly.Uncompressed = original, true
	forColly.Header = http.Header{}
	forColly.Body = struct {
		io.Reader
		io.Closer
	}{reader, answer.Body}
	return &forColly, nil
}

// drainLimit is the most that is read of an unwanted body to keep its connection.
const drainLimit = 16 << 10

// exactly returns parsed, but with the path and query of address byte for byte.
func exactly(address string, parsed *url.URL) *url.URL {
	u := *parsed
	path, query, hasQuery := strings.Cut(weburl.Path(address), "?")
	u.RawQuery, u.ForceQuery = query, hasQuery
	// An opaque part that starts with // would be taken for a host.
	if u.EscapedPath() != path && !strings.HasPrefix(path, "//") {
		u.Opaque = path
	}
	return &u
}
