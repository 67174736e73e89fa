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

// Get fetches one URL, politely, and retries what is likely to pass. An error
// means that nothing answered.
func (c *Client) Get(ctx context.Context, request Request) (*Response, error) {
	host := c.throttle(request.URL)
	for attempt := 1; ; attempt++ {
		release, err := c.takeTurn(ctx, host)
		if err != nil {
			return nil, err
		}
		sent := time.Now()
		response, err := c.once(ctx, request)
		allowed, wait := attemptsFor(response, err), firstBackoff<<(attempt-1)
		if asked, found := retryAfter(response); found && asked > longestRetryAfter {
			allowed, wait = 1, pauseOnGivingUp
		} else if found {
			wait = max(asked, firstBackoff)
		}
		if isRefusal(response) || CauseOf(err) == Dropped {
			host.refused(sent, wait, attempt > 1)
		} else if err == nil {
			host.answered(sent, response.latency)
		}
		release()
		if attempt >= allowed || ctx.Err() != nil {
			return response, err
		}
		c.options.Log.Info("retry", zap.String("url", request.URL), zap.Int("attempt", attempt+1), zap.Duration("after", wait))
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// takeTurn waits for the right to send. The slots go first, as they keep the order of the queue.
func (c *Client) takeTurn(ctx context.Context, host *throttle) (release func(), err error) {
	if err := c.slots.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	if err := host.acquire(ctx); err != nil {
		c.slots.Release(1)
		return nil, err
	}
	release = func() {
		host.release()
		c.slots.Release(1)
	}
	if err = c.rate.Wait(ctx); err != nil {
		release()
	}
	return release, err
}

func isRefusal(r *Response) bool {
	return r != nil && (r.Status == http.StatusTooManyRequests || r.Status == http.StatusServiceUnavailable)
}

// attemptsFor says how many tries in all an outcome deserves.
func attemptsFor(r *Response, err error) int {
	switch {
	case isRefusal(r):
		return 5
	case CauseOf(err) == Dropped || r != nil && CauseOf(r.Cut) == Dropped:
		return 4
	case r != nil && (r.Status == http.StatusBadGateway || r.Status == http.StatusGatewayTimeout):
		return 3
	case CauseOf(err) == TimedOut || CauseOf(err) == Refused || r != nil && r.Status == http.StatusInternalServerError:
		return 2
	}
	return 1
}

// retryAfter reads the header as seconds or as a date, which it takes by the server's own clock.
func retryAfter(r *Response) (time.Duration, bool) {
	if !isRefusal(r) {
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
