// Package browser runs pages in headless Chromium, to read what their scripts
// build and to measure where their ads stand.
//
// The browser has no network. Each request that a page makes is either refused
// here or answered through a [fetch.Fetcher], so the crawl's manners hold for it.
// No ad is ever requested: stand-ins of our own answer the ad networks' loaders.
package browser

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/ads"
	"github.com/siterank/siterank/internal/web/fetch"
)

// Options configure a [Browser].
type Options struct {
	// Path names the browser's program. If it is empty, one is looked for.
	Path string
	// Fetcher answers the requests that may pass.
	Fetcher   fetch.Fetcher
	UserAgent string
	// Allow lists further hosts that pages may load from.
	Allow   []string
	Markers *ads.Markers
	// UserCookies returns the user's own cookies for a page, as "name=value", so that its scripts see them.
	UserCookies func(url string) []string
	// Tabs is how many pages may be open at once.
	Tabs int
	// Timeout limits how long a page's scripts may run. Waiting for our answers does not count.
	Timeout time.Duration
	MaxBody int64
	// Warn is told what the user should know.
	Warn func(format string, args ...any)

	// flags override the command line. They are for tests.
	flags flags
}

// Browser is safe for concurrent use. Its process starts when it is first needed, and again if it is lost.
type Browser struct {
	options Options
	policy  *policy
	files   cache
	ledger  ledger
	turns   *semaphore.Weighted

	mu      sync.Mutex
	process *process
	idle    []*tab
}

// New checks the options, and starts nothing.
func New(o Options) (*Browser, error) {
	policy, err := newPolicy(o.Allow, o.Markers)
	if err != nil {
		return nil, err
	}
	return &Browser{options: o, policy: policy, turns: semaphore.NewWeighted(int64(o.Tabs))}, nil
}

// Start starts the process now, so that a browser that is missing or broken shows before any page.
func (b *Browser) Start(ctx context.Context) error {
	_, err := b.running(ctx)
	return err
}

func (b *Browser) running(ctx context.Context) (*process, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.process != nil && !b.process.isLost() {
		return b.process, nil
	}
	b.endProcess()
	path, err := Find(b.options.Path)
	if err != nil {
		return nil, err
	}
	if b.process, err = launch(ctx, path, b.options.flags); err != nil {
		return nil, err
	}
	if b.process.sandboxOff != "" {
		b.options.Warn("the browser's sandbox is off, because %s: open only sites that you trust, or run siterank where it can be on",
			b.process.sandboxOff)
	}
	return b.process, nil
}

// Close ends the process, and warns of what pages had to go without. The browser can still be used.
func (b *Browser) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.endProcess()
	b.ledger.warn(b.options.Warn)
}

func (b *Browser) endProcess() {
	if b.process != nil {
		b.process.stop()
	}
	for _, t := range b.idle {
		t.close()
	}
	b.process, b.idle = nil, nil
}

// Refused lists the hosts of the requests that were not let out, most requests first.
func (b *Browser) Refused() []page.Refused { return b.ledger.list() }

// withTab does some work in a tab. If the tab or the whole browser dies under it, it tries once
// more, since another page may have been the cause.
func (b *Browser) withTab(ctx context.Context, m *mode, work func(*tab) error) error {
	if err := b.turns.Acquire(ctx, 1); err != nil {
		return err
	}
	defer b.turns.Release(1)
	err := b.tryTab(ctx, m, work)
	if err != nil && ctx.Err() == nil && !errors.Is(err, errEndless) {
		err = b.tryTab(ctx, m, work)
	}
	return cmp.Or(ctx.Err(), err)
}

func (b *Browser) tryTab(ctx context.Context, m *mode, work func(*tab) error) error {
	// A tab's memory grows from page to page, and a new one costs as much as a few pages.
	const mostPages = 70
	p, err := b.running(ctx)
	if err != nil {
		return err
	}
	t := b.takeIdle(m)
	if t == nil {
		t, err = b.openTab(p, m)
	}
	if err == nil {
		err = work(t)
		t.pages++
		if err == nil && t.pages < mostPages {
			b.putIdle(t)
			return nil
		}
		t.close()
	}
	if err != nil && p.isLost() {
		return errLost
	}
	return err
}

func (b *Browser) takeIdle(m *mode) *tab {
	b.mu.Lock()
	defer b.mu.Unlock()
	at := slices.IndexFunc(b.idle, func(t *tab) bool { return t.mode == m })
	if at < 0 {
		return nil
	}
	t := b.idle[at]
	b.idle = slices.Delete(b.idle, at, at+1)
	return t
}

func (b *Browser) putIdle(t *tab) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if t.ctx.Err() != nil { // Its browser has just been lost.
		t.close()
		return
	}
	b.idle = append(b.idle, t)
}
