package fetch

import (
	"context"
	"sync"
	"time"
)

// throttle paces the requests to one host. Like TCP, it gives way quickly when
// the host struggles and comes back slowly.
type throttle struct {
	mu      sync.Mutex
	changed chan struct{} // closed when a request ends, if anyone waits

	most   float64 // requests at once, as configured
	window float64 // and as allowed now
	active int

	delay   time.Duration // between starts, as the site asks
	spacing time.Duration // and as its refusals suggest
	next    time.Time     // no request starts before this
	lastCut time.Time

	usual, recent time.Duration // smoothed latencies
}

const (
	leastSpacing = 10 * time.Millisecond
	mostSpacing  = 2 * time.Second
	// Latency counts as rising above three times the usual, plus this much jitter.
	latencySlack = 100 * time.Millisecond
)

func newThrottle(concurrency int) *throttle {
	return &throttle{most: float64(concurrency), window: float64(concurrency)}
}

// acquire waits for a turn. Each must be released.
func (t *throttle) acquire(ctx context.Context) error {
	for {
		t.mu.Lock()
		wait := time.Until(t.next)
		if wait <= 0 && t.active < int(t.window) {
			t.active++
			t.next = time.Now().Add(max(t.delay, t.spacing))
			t.mu.Unlock()
			return nil
		}
		if t.changed == nil {
			t.changed = make(chan struct{})
		}
		changed := t.changed
		t.mu.Unlock()

		var due <-chan time.Time
		if wait > 0 {
			due = time.After(wait)
		}
		select {
		case <-due:
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (t *throttle) release() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.active--; t.changed != nil {
		close(t.changed)
		t.changed = nil
	}
}

func (t *throttle) setDelay(delay time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.delay = max(t.delay, delay)
	t.hold(delay)
}

func (t *throttle) hold(pause time.Duration) {
	if until := time.Now().Add(pause); until.After(t.next) {
		t.next = until
	}
}

// refused pauses the whole host. Requests that were sent together count as one
// refusal, and so do the retries of one page.
func (t *throttle) refused(sent time.Time, pause time.Duration, isRetry bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.hold(pause); sent.After(t.lastCut) && !isRetry {
		t.window, t.spacing, t.lastCut = max(1, t.window/2), min(max(2*t.spacing, leastSpacing), mostSpacing), time.Now()
	}
}

func (t *throttle) answered(sent time.Time, latency time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.usual == 0 {
		t.usual, t.recent = latency, latency
	}
	t.recent += (latency - t.recent) / 5
	// The usual latency creeps up, or a slow part of the site would hold the crawl down for good.
	t.usual = min(t.recent, t.usual+(t.recent-t.usual)/200)
	if limit := 3*t.usual + latencySlack; min(latency, t.recent) <= limit {
		t.window = min(t.most, t.window+1/t.window)
		if t.spacing -= t.spacing / 10; t.spacing < time.Millisecond {
			t.spacing = 0
		}
	} else if sent.After(t.lastCut) {
		t.window, t.lastCut = max(1, t.window/2), time.Now()
	}
}
