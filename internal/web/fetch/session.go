package fetch

import (
	"context"

	"github.com/siterank/siterank/internal/web/cookies"
)

// KeepCookies returns a fetcher that carries cookies from each response to all
// later requests, in place of those that the requests bring.
func KeepCookies(next Fetcher) Fetcher {
	jar := cookies.New()
	return Func(func(ctx context.Context, request Request) (*Response, error) {
		request.Cookies = jar
		response, err := next.Fetch(ctx, request)
		if err == nil {
			jar.Take(request.URL, response.Header)
		}
		return response, err
	})
}
