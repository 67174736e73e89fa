package fetch

import (
	"context"
	"net/http"
	"strconv"
	"strings"
	"time"

	"go.uber.org/zap"
)

const (
	firstBackoff = 250 * time.Millisecond
	// A page that asks for a longer wait is given up, not retried too soon.
	longestRetryAfter = 2 * time.Minute
	pauseOnGivingUp   = 5 * time.Second
)

// Retry returns a fetcher that tries again after a fault that is likely to pass.
func Retry(next Fetcher, log *zap.Logger) Fetcher {
	return Func(func(ctx context.Context, request Request) (*Response, error) {
		for ; ; request.Retries++ {
			response, err := next.Fetch(ctx, request)
			made := request.Retries + 1
			if made >= attemptsFor(response, err) || request.Once || ctx.Err() != nil {
				return response, err
			}
			pause := pauseAfter(request, response)
			log.Info("retry", zap.String("url", request.URL), zap.Int("attempt", made+1), zap.Duration("after", pause))
			select {
			case <-time.After(pause):
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		}
	})
}

// pauseAfter says how long to leave a host alone after a failed attempt.
func pauseAfter(request Request, r *Response) time.Duration {
	asked, found := retryAfter(r)
	switch {
	case !found:
		return firstBackoff << request.Retries
	case asked > longestRetryAfter:
		return pauseOnGivingUp
	}
	return max(asked, firstBackoff)
}

func isOverloaded(r *Response) bool {
	return r != nil && (r.Status == http.StatusTooManyRequests || r.Status == http.StatusServiceUnavailable)
}

// attemptsFor says how many tries in all an outcome deserves.
func attemptsFor(r *Response, err error) int {
	asked, _ := retryAfter(r)
	switch {
	case asked > longestRetryAfter:
		return 1
	case isOverloaded(r):
		return 5
	case CauseOf(err) == Dropped || r != nil && CauseOf(r.Cut) == Dropped:
		return 4
	case r != nil && (r.Status == http.StatusBadGateway || r.Status == http.StatusGatewayTimeout):
		return 3
	case r != nil && CauseOf(r.Cut) == TimedOut:
		return 2
	case CauseOf(err) == TimedOut || CauseOf(err) == Refused || r != nil && r.Status == http.StatusInternalServerError:
		return 2
	}
	return 1
}

// retryAfter reads the header as seconds or as a date, which it takes by the server's own clock.
func retryAfter(r *Response) (time.Duration, bool) {
	if !isOverloaded(r) {
		return 0, false
	}
	value := strings.TrimSpace(r.Header.Get("Retry-After"))
	if seconds, err := strconv.ParseFloat(value, 64); err == nil && seconds >= 0 {
		return time.Duration(min(seconds, 1e9) * float64(time.Second)), true
	}
	until, err := http.ParseTime(value)
	if now, dateErr := http.ParseTime(r.Header.Get("Date")); dateErr == nil {
		return until.Sub(now), err == nil
	}
	return time.Until(until), err == nil
}
