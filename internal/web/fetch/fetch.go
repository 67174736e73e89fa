// Package fetch gets single URLs from the web.
//
// A [Fetcher] answers one request. [Colly] does that with one attempt over HTTP,
// and the wrappers [Throttle], [Retry] and [Refuse] add manners to any fetcher.
// None of them follows a redirect or remembers a URL: those are for the caller
// to decide.
package fetch

import (
	"bytes"
	"context"
	"net/http"
	"time"

	"github.com/siterank/siterank/internal/web/cookies"
)

// Fetcher answers one request. An error means that nothing answered, or, if it
// is a [Refusal], that nothing was asked. Fetchers are safe for concurrent use.
type Fetcher interface {
	Fetch(ctx context.Context, request Request) (*Response, error)
}

// Func makes a function a [Fetcher].
type Func func(ctx context.Context, request Request) (*Response, error)

// Fetch calls the function.
func (f Func) Fetch(ctx context.Context, request Request) (*Response, error) { return f(ctx, request) }

// Request says what to fetch.
type Request struct {
	URL    string
	Accept string
	// Header has further headers, as a page in a browser sets them.
	Header http.Header
	// Body makes the request a POST. Only a GraphQL query has one.
	Body []byte
	// MaxBody caps the decoded body, in bytes.
	MaxBody int64
	// Wanted decides from the status, the header and the first bytes whether
	// the body is worth downloading. Nil wants every body.
	Wanted func(r *Response, peek func() []byte) bool
	// Cookies go with the request, beside the user's own. The jar may be nil, and is not changed.
	Cookies *cookies.Jar
	// Once asks for a single attempt, where an answer is not worth waiting for.
	Once bool
	// Retries counts the attempts that came before this one.
	Retries int
	// OnSent, if set, is called as each attempt leaves, after any wait for its turn.
	OnSent func()
	// WillRelease says that the caller calls [Response.Release] when it is done with the body.
	WillRelease bool
}

// Response is a server's answer.
type Response struct {
	Status int
	Header http.Header
	// Location is the header as written; a browser accepts more than net/url does.
	Location string
	// Length is the declared length of the body, or -1.
	Length int64
	// Body is nil if it was not wanted.
	Body []byte
	// Cut is why Body is not whole, if so.
	Cut error
	// IsRendered is set if Body is the page as it stood once its scripts had run.
	IsRendered bool
	// Latency is the time until the header came, and Elapsed the time until the last byte.
	Latency, Elapsed time.Duration

	room *bytes.Buffer
}
