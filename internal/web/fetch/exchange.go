package fetch

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/siterank/siterank/internal/web/weburl"
)

// exchange is one request and its response, as they pass between colly and the
// network. Left alone, colly would respell the URL, follow redirects, unpack
// gzip without a cap and decode text by the header only.
type exchange struct {
	request  Request
	response Response
	start    time.Time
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
	x.read(answer)
	_ = answer.Body.Close() // What matters has been read.

	forColly := *answer
	forColly.Request, forColly.Header, forColly.Body = original, http.Header{}, http.NoBody
	return &forColly, nil
}

// read takes the response, and its body if that is wanted.
func (x *exchange) read(answer *http.Response) {
	x.response = Response{
		Status:   answer.StatusCode,
		Header:   answer.Header,
		Location: answer.Header.Get("Location"),
		Length:   answer.ContentLength,
		Latency:  time.Since(x.start),
	}
	encoding := answer.Header.Get("Content-Encoding")
	var body io.Reader = &cappedBody{raw: answer.Body, encoding: encoding, limit: x.request.MaxBody, cut: &x.response.Cut}
	peek := func() []byte {
		const sniffed = 512
		buffered := bufio.NewReader(body)
		body = buffered
		head, _ := buffered.Peek(sniffed) // A shorter body gives what it has.
		return bytes.Clone(head)
	}
	// A capped body never fails: it ends, and notes why.
	switch {
	case x.request.Wanted != nil && !x.request.Wanted(&x.response, peek):
		if answer.ContentLength >= 0 && answer.ContentLength <= drainLimit {
			_, _ = io.Copy(io.Discard, answer.Body) // A failure only costs the connection.
		}
	case x.request.WillRelease && answer.ContentLength < largestKept:
		x.response.readIntoRoom(body, answer.ContentLength)
	case answer.ContentLength >= 0 && encoding == "":
		// Where the length is known, one allocation is enough.
		whole := bytes.NewBuffer(make([]byte, 0, min(answer.ContentLength, x.request.MaxBody)+bytes.MinRead))
		_, _ = whole.ReadFrom(body)
		x.response.Body = whole.Bytes()
	default:
		x.response.Body, _ = io.ReadAll(body)
	}
}

// drainLimit is the most that is read of an unwanted body to keep its connection.
const drainLimit = 16 << 10

// exactly returns parsed, but with the path and query of address byte for byte.
func exactly(address string, parsed *url.URL) *url.URL {
	u := *parsed
	path, query, hasQuery := strings.Cut(weburl.Path(address), "?")
	u.Path, u.RawPath = weburl.Unescape(path), path
	u.RawQuery, u.ForceQuery = query, hasQuery
	// An opaque part that starts with // would be taken for a host.
	if u.EscapedPath() != path && !strings.HasPrefix(path, "//") {
		u.Opaque = path
	}
	return &u
}
