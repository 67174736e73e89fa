package fetch

import (
	"context"

	"github.com/siterank/siterank/crawler/page"
)

// Refusal is the error for a URL that was not requested, by a rule of our own.
type Refusal struct {
	Reason page.Reason
	// Cause is set if a fault is behind the rule, such as a robots.txt that could not be read.
	Cause error
}

func (r *Refusal) Error() string {
	switch {
	case r.Cause != nil:
		return r.Cause.Error()
	case r.Reason == page.SkipRobots:
		return "robots.txt forbids it"
	}
	return "it was not requested (" + string(r.Reason) + ")"
}

func (r *Refusal) Unwrap() error { return r.Cause }

// Refuse returns a fetcher that requests no URL for which the rule gives a reason.
func Refuse(next Fetcher, rule func(url string) page.Reason) Fetcher {
	return Func(func(ctx context.Context, request Request) (*Response, error) {
		if reason := rule(request.URL); reason != "" {
			return nil, &Refusal{Reason: reason}
		}
		return next.Fetch(ctx, request)
	})
}
