package browser

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/network"
	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/storage"

	"github.com/siterank/siterank/internal/web/cookies"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/weburl"
)

// document is a page as the site served it.
type document struct {
	url      string
	response *fetch.Response
	// cookies are those that went with its request.
	cookies *cookies.Jar
}

// visit is one page's time in a tab.
type visit struct {
	browser *Browser
	tab     *tab
	document
	// jar has the cookies that the server has set, for the page's requests.
	jar *cookies.Jar
	// ctx ends with the visit. Its cause says why, if the page is at fault.
	ctx    context.Context
	cancel context.CancelCauseFunc

	traffic  traffic
	timeIsUp chan struct{}
	// picturesMayGo is closed once the page has had time to say where its slots are.
	picturesMayGo chan struct{}
	// isSealed is set while the page's clock runs ahead, when it would ask for minutes of data at once.
	isSealed   atomic.Bool
	gotCookies atomic.Bool

	mu        sync.Mutex
	isServed  bool
	isOver    bool
	needs     needs
	answering sync.WaitGroup
}

// visit opens a document in the tab for as long as the work takes, and then leaves no trace of it there.
func (b *Browser) visit(ctx context.Context, t *tab, d document, work func(*visit) error) error {
	v := &visit{browser: b, tab: t, document: d, timeIsUp: make(chan struct{}, 1), picturesMayGo: make(chan struct{})}
	v.traffic.delivered = map[string]time.Time{}
	v.jar = d.cookies.With(d.url, d.response.Header)
	v.ctx, v.cancel = context.WithCancelCause(ctx)
	defer context.AfterFunc(t.ctx, func() { v.cancel(errLost) })()
	t.current.Store(v)
	v.answering.Go(v.limitTime)

	err := work(v)
	if err == nil {
		err = v.forget()
	}
	err = cmp.Or(context.Cause(v.ctx), err)

	v.mu.Lock()
	v.isOver = true
	v.mu.Unlock()
	v.cancel(nil)
	v.answering.Wait()
	t.current.Store(nil)
	return err
}

func (v *visit) navigate() error {
	if _, route := weburl.CutRoute(v.url); route != "" && v.tab.pages > 0 {
		if _, err := evaluate[bool](v.ctx, v.tab, "__siterank.moveAside()"); err != nil {
			return err
		}
	}
	result, err := cdp.Call(v.ctx, v.tab.target, cdppage.Navigate, cdppage.NavigateParams{URL: v.url})
	if err == nil && result.ErrorText != "" {
		return fmt.Errorf("the browser would not open it (%s)", result.ErrorText)
	}
	return err
}

// forget makes the tab's next page a first visit.
func (v *visit) forget() error {
	hasStored, err := evaluate[bool](v.ctx, v.tab, "__siterank.leave()")
	if err != nil || !hasStored && !v.gotCookies.Load() {
		return err
	}
	return cmp.Or(
		send(v.ctx, v.tab, network.ClearBrowserCookies, cdp.Empty{}),
		send(v.ctx, v.tab, storage.ClearDataForOrigin, storage.ClearDataForOriginParams{Origin: weburl.Origin(v.url), StorageTypes: "indexeddb,cache_storage,file_systems"}),
	)
}

// tick is how often a visit looks at its requests.
const tick = 100 * time.Millisecond

// limitTime ends a page that keeps its tab busy. Time in which it waits for our answers is not its fault.
func (v *visit) limitTime() {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for left := v.browser.options.Timeout; left > 0; {
		select {
		case <-v.ctx.Done():
			return
		case <-ticker.C:
		}
		if !v.traffic.isFetching() {
			left -= tick
		}
	}
	v.cancel(fmt.Errorf("%w within %v", errEndless, v.browser.options.Timeout))
}

// awaitQuiet returns once the page has waited for no answer, and asked for none, for a moment.
func (v *visit) awaitQuiet() error {
	const moment = 15 * time.Millisecond
	for before := -1; ; {
		// The round trip also lets the page act on its last answer.
		scripts, _ := json.Marshal(v.traffic.recentScripts()) // Strings always encode.
		isCompiling, err := evaluate[bool](v.ctx, v.tab, fmt.Sprintf("__siterank.isCompiling(%s)", scripts))
		if err != nil {
			return err
		}
		made := v.traffic.made()
		if isCompiling || v.traffic.isWaiting() {
			made = -1
		} else if made == before {
			return nil
		}
		before = made
		if err := v.pause(moment); err != nil {
			return err
		}
	}
}

func (v *visit) pause(d time.Duration) error {
	select {
	case <-v.ctx.Done():
		return context.Cause(v.ctx)
	case <-time.After(d):
		return nil
	}
}
