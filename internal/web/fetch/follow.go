package fetch

import (
	"context"
	"net/http"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Target returns where a response to the URL redirects to, if it does.
func (r *Response) Target(url string) (string, bool) {
	switch r.Status {
	case http.StatusMovedPermanently, http.StatusFound, http.StatusSeeOther,
		http.StatusTemporaryRedirect, http.StatusPermanentRedirect:
		if r.Location != "" {
			return weburl.NewBase(url).Resolve(r.Location)
		}
	}
	return "", false
}

// Follow fetches a file such as robots.txt through the redirects that allow
// accepts; hops count from 1. It returns the last response.
func (c *Client) Follow(ctx context.Context, request Request, allow func(hop int, url string) bool) (*Response, error) {
	for hop := 1; ; hop++ {
		response, err := c.Get(ctx, request)
		if err != nil && hop > 1 {
			return nil, &Failure{Other, "its redirect failed: " + err.Error(), nil} // the first host did answer
		} else if err != nil {
			return nil, err
		}
		next, redirects := response.Target(request.URL)
		if !redirects || !allow(hop, next) {
			return response, nil
		}
		request.URL = next
	}
}
