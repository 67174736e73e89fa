package fetch

import (
	"context"
	"sync"
	"time"
)

// pace times the requests to one host. Like TCP, it gives way quickly when
// the host struggles and comes back slowly.
type pace struct {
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

func newPace(concurrency int) *pace {
	return &pace{most: float64(concurrency), window: float64(concurrency)}
}

// acquire waits for a turn. Each must be released.
func (p *pace) acquire(ctx context.Context) error {
	for {
		p.mu.Lock()
		wait := time.Until(p.next)
		if wait <= 0 && p.active < int(p.window) {
			p.active++
			p.next = time.Now().Add(max(p.delay, p.spacing))
			p.mu.Unlock()
			return nil
		}
		if p.changed == nil {
			p.changed = make(chan struct{})
		}
		changed := p.changed
		p.mu.Unlock()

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

func (p *pace) release() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.active--; p.changed != nil {
		close(p.changed)
		p.changed = nil
	}
}

func (p *pace) setDelay(delay time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.delay = max(p.delay, delay)
	p.hold(delay)
}

func (p *pace) hold(pause time.Duration) {
	if until := time.Now().Add(pause); until.After(p.next) {
		p.next = until
	}
}

// refused pauses the whole host. Requests that were sent together count as one
// refusal, and so do the retries of one page.
func (p *pace) refused(sent time.Time, pause time.Duration, isRetry bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.hold(pause); sent.After(p.lastCut) && !isRetry {
		p.window, p.spacing, p.lastCut = max(1, p.window/2), min(max(2*p.spacing, leastSpacing), mostSpacing), time.Now()
	}
}

func (p *pace) answered(sent time.Time, latency time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.usual == 0 {
		p.usual, p.recent = latency, latency
	}
	p.recent += (latency - p.recent) / 5
	// The usual latency creeps up, or a slow part of the site would hold the crawl down for good.
	p.usual = min(p.recent, p.usual+(p.recent-p.usual)/200)
	if limit := 3*p.usual + latencySlack; min(latency, p.recent) <= limit {
		p.window = min(p.most, p.window+1/p.window)
		if p.spacing -= p.spacing / 10; p.spacing < time.Millisecond {
			p.spacing = 0
		}
	} else if sent.After(p.lastCut) {
		p.window, p.lastCut = max(1, p.window/2), time.Now()
	}
}
