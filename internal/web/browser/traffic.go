package browser

import (
	"slices"
	"sync"
	"time"
)

// longPoll is how long a request for data may go unanswered before the page is read without it.
// Some pages keep one open for good, to be told of news.
const longPoll = 5 * time.Second

// traffic follows the requests of one page.
type traffic struct {
	mu    sync.Mutex
	open  []*flight
	count int
	// isPatient is set for a page that has nothing to show yet, and must wait for its data however long that takes.
	isPatient bool
	// delivered says when each script was answered.
	delivered map[string]time.Time
}

// flight is a request that we have yet to answer.
type flight struct {
	url    string
	isData bool
	// sent is zero while the request waits for its turn under the crawl's manners.
	sent time.Time
	// isHeld is set while we put it off ourselves.
	isHeld bool
	// isAsking is set while it waits for the page to say where it comes from.
	isAsking bool
}

func (t *traffic) begin(f *flight) (number int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.open = append(t.open, f)
	t.count++
	return t.count
}

func (t *traffic) end(f *flight) {
	t.change(func() { t.open = slices.DeleteFunc(t.open, func(other *flight) bool { return other == f }) })
}

func (t *traffic) deliverScript(url string) {
	t.change(func() { t.delivered[url] = time.Now() })
}

// recentScripts returns those that the browser may still be compiling.
func (t *traffic) recentScripts() []string {
	const longestCompilation = 10 * time.Second
	t.mu.Lock()
	defer t.mu.Unlock()
	urls := []string{}
	for url, at := range t.delivered {
		if time.Since(at) < longestCompilation {
			urls = append(urls, url)
		}
	}
	return urls
}

// change runs an assignment to the traffic or to one of its flights.
func (t *traffic) change(assign func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	assign()
}

func (t *traffic) made() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.count
}

// isWaiting reports an open request that is worth waiting for.
func (t *traffic) isWaiting() bool { return t.has(t.isAwaited) }

// isFetching reports that the page waits for us, and not we for the page.
func (t *traffic) isFetching() bool {
	return t.has(func(f *flight) bool { return t.isAwaited(f) && !f.isAsking })
}

func (t *traffic) has(matches func(*flight) bool) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.ContainsFunc(t.open, matches)
}

func (t *traffic) isAwaited(f *flight) bool { return !f.isHeld && !t.isOverdue(f) }

// isStuck reports that requests are open, and that none is worth waiting for.
func (t *traffic) isStuck() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.open) > 0 && !slices.ContainsFunc(t.open, t.isAwaited)
}

// overdue returns the URLs of what look like long polls.
func (t *traffic) overdue() (urls []string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, f := range t.open {
		if t.isOverdue(f) {
			urls = append(urls, f.url)
		}
	}
	return urls
}

func (t *traffic) isOverdue(f *flight) bool {
	return f.isData && !t.isPatient && !f.sent.IsZero() && time.Since(f.sent) > longPoll
}
