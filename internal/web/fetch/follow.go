package fetch

import (
	"context"
	"errors"
	"net/http"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Target returns where a response to the URL redirects to, if it does.
func (r *Response) Target(url string) (string, bool) {
	switch r.Status {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther,
		http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		if r.Location != "" {
			return weburl.NewBase(url).Resolve(weburl.EscapeInvalid(r.Location))
		}
	}
	return "", false
}

// Follow fetches a file such as robots.txt through the redirects that allow
// accepts; hops count from 1. It returns the last response, which is a redirect
// if the next hop was not allowed or was refused.
func Follow(ctx context.Context, fetcher Fetcher, request Request, allow func(hop int, url string) bool) (*Response, error) {
	response, err := fetcher.Fetch(ctx, request)
	if err != nil {
		return nil, err
	}
	for hop := 1; ; hop++ {
		target, redirects := response.Target(request.URL)
		if !redirects || !allow(hop, target) {
			return response, nil
		}
		request.Cookies = request.Cookies.With(request.URL, response.Header)
		request.URL = target
		further, err := fetcher.Fetch(ctx, request)
		if _, refused := errors.AsType[*Refusal](err); refused {
			return response, nil
		}
		if cause := CauseOf(err); cause == BadCertificate || cause == BadTLS {
			return nil, err // The site's pages will be sent the same way, and fail alike.
		}
		if err != nil {
			// The cause is dropped, because the first host did answer and must not count as unreachable.
			return nil, &Failure{Cause: Other, text: "its redirect failed: " + err.Error()}
		}
		response = further
	}
}
