package fetch

import (
	"context"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Throttle limits how many requests are under way and how fast they start, and
// slows down for a host that struggles. All fetchers that it wraps share its limits.
type Throttle struct {
	concurrency int
	slots       *semaphore.Weighted
	rate        *rate.Limiter

	mu    sync.Mutex
	hosts map[string]*pace
}

// NewThrottle allows some requests at once, and some a second. A rate of 0 sets no cap.
func NewThrottle(concurrency int, perSecond float64) *Throttle {
	return &Throttle{
		concurrency: concurrency,
		slots:       semaphore.NewWeighted(int64(concurrency)),
		rate:        newLimiter(perSecond),
		hosts:       map[string]*pace{},
	}
}

func newLimiter(perSecond float64) *rate.Limiter {
	if perSecond > 0 {
		return rate.NewLimiter(rate.Limit(perSecond), 1)
	}
	return rate.NewLimiter(rate.Inf, 1)
}

// SetDelay keeps the requests to a URL's host at least this far apart.
func (t *Throttle) SetDelay(url string, delay time.Duration) { t.paceOf(url).setDelay(delay) }

// SlowDown pauses a URL's host and gives it fewer connections, as after a 429.
func (t *Throttle) SlowDown(url string, pause time.Duration) {
	t.paceOf(url).refused(time.Now(), pause, false)
}

// Wrap returns a fetcher whose requests wait for their turn.
func (t *Throttle) Wrap(next Fetcher) Fetcher {
	return Func(func(ctx context.Context, request Request) (*Response, error) {
		// The slots come first, because they keep the order of the queue.
		if err := t.slots.Acquire(ctx, 1); err != nil {
			return nil, err
		}
		defer t.slots.Release(1)
		host := t.paceOf(request.URL)
		if err := host.acquire(ctx); err != nil {
			return nil, err
		}
		defer host.release()
		if err := t.rate.Wait(ctx); err != nil {
			return nil, err
		}
		endTurn, err := commonsOf(ctx).takeTurn(ctx, request.URL)
		if err != nil {
			return nil, err
		}
		defer endTurn()

		sent := time.Now()
		response, err := next.Fetch(ctx, request)
		if isOverloaded(response) || CauseOf(err) == Dropped {
			host.refused(sent, pauseAfter(request, response), request.Retries > 0)
		} else if err == nil {
			host.answered(sent, response.Latency)
		}
		return response, err
	})
}

func (t *Throttle) paceOf(url string) *pace {
	host := strings.TrimPrefix(weburl.Host(url), "www.")
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.hosts[host] == nil {
		t.hosts[host] = newPace(t.concurrency)
	}
	return t.hosts[host]
}
