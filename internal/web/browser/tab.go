package browser

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/cdp/jsonv2"
	"github.com/chromedp/cdproto/css"
	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/emulation"
	cdpfetch "github.com/chromedp/cdproto/fetch"
	"github.com/chromedp/cdproto/inspector"
	cdplog "github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"
	"golang.org/x/net/http/httpguts"

	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Why a page could not be run. Each completes the sentence "the page was not rendered, because …".
var (
	errEndless = errors.New("its scripts did not end")
	errCrashed = errors.New("its tab crashed")
	errLost    = errors.New("the browser ended")
)

// tab opens one page after another. It shares no cookies or storage with other tabs.
type tab struct {
	ctx    context.Context
	end    func()
	target *chromedp.Target
	mode   *mode
	pages  int

	// current is the visit that gets the tab's events, if any.
	current   atomic.Pointer[visit]
	listeners sync.WaitGroup
}

func (b *Browser) openTab(p *process, m *mode) (*tab, error) {
	// A browser that hangs cannot even open a tab. It is replaced.
	const longestOpening = time.Minute
	defer time.AfterFunc(longestOpening, p.stop).Stop()
	t, err := attach(p, m)
	if err != nil {
		return nil, fmt.Errorf("no tab could be opened: %w", err)
	}
	t.listen()
	if err := t.setUp(b.options); err != nil {
		t.close()
		return nil, fmt.Errorf("no tab could be opened: %w", err)
	}
	return t, nil
}

// attach makes a tab in a browser context of its own.
func attach(p *process, m *mode) (*tab, error) {
	own, err := chromedp.CallBrowser(p.ctx, target.CreateBrowserContext, target.CreateBrowserContextParams{})
	if err != nil {
		return nil, err
	}
	dispose := func() {
		const longestClosing = 10 * time.Second
		ctx, cancel := context.WithTimeout(p.ctx, longestClosing)
		defer cancel()
		params := target.DisposeBrowserContextParams(own)
		_, _ = chromedp.CallBrowser(ctx, target.DisposeBrowserContext, params) // It fails only if the browser has gone.
	}
	_, err = chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{
		Behavior: cdpbrowser.SetDownloadBehaviorBehaviorDeny, BrowserContextID: own.BrowserContextID,
	})
	var id target.ID
	if err == nil {
		id, err = createTarget(p, m, own.BrowserContextID)
	}
	if err != nil {
		dispose()
		return nil, err
	}
	ctx, detach := chromedp.NewContext(p.ctx, chromedp.WithTargetID(id), chromedp.WithDetachOnCancel(), chromedp.WithRuntimeDisabled())
	t := &tab{ctx: ctx, mode: m, end: func() {
		detach()
		dispose()
	}}
	if err := chromedp.Do(ctx); err != nil {
		t.close()
		return nil, err
	}
	t.target = chromedp.FromContext(ctx).Target
	return t, nil
}

// createTarget spares a tab that only reads from drawing any frame. Only a headless shell can do that, and not on macOS.
func createTarget(p *process, m *mode, in cdp.BrowserContextID) (target.ID, error) {
	params := target.CreateTargetParams{URL: "about:blank", BrowserContextID: in, NewWindow: new(true), EnableBeginFrameControl: new(!m.measures)}
	created, err := chromedp.CallBrowser(p.ctx, target.CreateTarget, params)
	if err != nil {
		params.EnableBeginFrameControl = nil
		created, err = chromedp.CallBrowser(p.ctx, target.CreateTarget, params)
	}
	return created.TargetID, err
}

func (t *tab) close() {
	t.end()
	t.listeners.Wait()
}

func (t *tab) setUp(o Options) error {
	preamble, err := t.mode.preamble(o.Markers.SlotSigns())
	if err != nil {
		return err
	}
	ctx := t.ctx
	return cmp.Or(
		// chromedp turns these on, and their events would cost more than the page itself.
		send(ctx, t, network.Disable, cdp.Empty{}),
		send(ctx, t, css.Disable, cdp.Empty{}),
		send(ctx, t, dom.Disable, cdp.Empty{}),
		send(ctx, t, cdplog.Disable, cdp.Empty{}),
		send(ctx, t, target.SetDiscoverTargets, target.SetDiscoverTargetsParams{}),
		send(ctx, t, target.SetAutoAttach, target.SetAutoAttachParams{}),
		send(ctx, t, cdppage.SetLifecycleEventsEnabled, cdppage.SetLifecycleEventsEnabledParams{}),

		send(ctx, t, cdpfetch.Enable, cdpfetch.EnableParams{}),
		send(ctx, t, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: t.mode.userAgent(o.UserAgent)}),
		send(ctx, t, emulation.SetDeviceMetricsOverride, emulation.SetDeviceMetricsOverrideParams{
			Width: t.mode.width, Height: t.mode.height, ScreenWidth: t.mode.width, ScreenHeight: t.mode.height,
			DeviceScaleFactor: 1, Mobile: t.mode.isPhone,
		}),
		send(ctx, t, cdppage.AddScriptToEvaluateOnNewDocument, cdppage.AddScriptToEvaluateOnNewDocumentParams{Source: preamble}),
	)
}

// listen passes the tab's events on to its current visit.
func (t *tab) listen() {
	on(t, cdpfetch.RequestPaused, func(paused cdpfetch.EventRequestPaused) {
		if v := t.current.Load(); v == nil || paused.Request == nil || !v.take(paused) {
			t.fail(paused.RequestID)
		}
	})
	on(t, cdppage.JavascriptDialogOpening, func(cdppage.EventJavascriptDialogOpening) {
		// If this fails the page stays blocked, and its time limit ends it.
		_ = send(t.ctx, t, cdppage.HandleJavaScriptDialog, cdppage.HandleJavaScriptDialogParams{})
	})
	on(t, emulation.VirtualTimeBudgetExpired, func(emulation.EventVirtualTimeBudgetExpired) {
		if v := t.current.Load(); v != nil {
			signal(v.timeIsUp)
		}
	})
	on(t, inspector.TargetCrashed, func(inspector.EventTargetCrashed) {
		if v := t.current.Load(); v != nil {
			v.cancel(errCrashed)
		}
	})
}

// on does not use cdp.Events, which ends at the first text that is not UTF-8. A request's body may be any bytes.
func on[Event any](t *tab, event cdp.Event[Event], handle func(Event)) {
	events, stop := t.target.Subscribe(event.Method)
	context.AfterFunc(t.ctx, stop)
	t.listeners.Go(func() {
		for raw := range events {
			var one Event
			_ = jsonv2.Unmarshal(raw, &one, chromedp.DefaultUnmarshalOptions) // What could be read is acted on.
			handle(one)
		}
	})
}

func signal(to chan<- struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}

// send gives a command whose result is of no interest.
func send[Params, Result any](ctx context.Context, t *tab, command cdp.Command[Params, Result], params Params) error {
	_, err := cdp.Call(ctx, t.target, command, params)
	return err
}

// evaluate returns the value of an expression in the page, once any promise has settled.
func evaluate[Value any](ctx context.Context, t *tab, expression string) (value Value, err error) {
	params := runtime.EvaluateParams{Expression: expression, ReturnByValue: new(true), AwaitPromise: new(true)}
	answer, err := cdp.Call(ctx, t.target, runtime.Evaluate, params)
	switch {
	case err != nil:
		return value, err
	case answer.ExceptionDetails != nil:
		return value, fmt.Errorf("its scripts broke ours (%.120s)", firstLine(answer.ExceptionDetails))
	case len(answer.Result.Value) == 0:
		return value, nil
	}
	return value, json.Unmarshal(answer.Result.Value, &value)
}

func firstLine(details *runtime.ExceptionDetails) string {
	if details.Exception == nil {
		return details.Text
	}
	line, _, _ := strings.Cut(details.Exception.Description, "\n")
	return line
}

// fail refuses a request. That can itself fail only if the page has already given the request up.
func (t *tab) fail(id cdpfetch.RequestID) {
	_ = send(t.ctx, t, cdpfetch.FailRequest, cdpfetch.FailRequestParams{RequestID: id, ErrorReason: network.ErrorReasonAborted})
}

// fulfil answers a request. It too can fail only if the page no longer waits.
func (t *tab) fulfil(id cdpfetch.RequestID, r *fetch.Response) {
	params := cdpfetch.FulfillRequestParams{RequestID: id, ResponseCode: int64(r.Status), ResponsePhrase: "-", Body: r.Body}
	for name, values := range r.Header {
		if slices.Contains(withheldHeaders, name) || !httpguts.ValidHeaderFieldName(name) {
			continue
		}
		for _, value := range values {
			params.ResponseHeaders = append(params.ResponseHeaders, &cdpfetch.HeaderEntry{Name: name, Value: weburl.EscapeInvalid(value)})
		}
	}
	if send(t.ctx, t, cdpfetch.FulfillRequest, params) != nil {
		t.fail(id) // The browser may have found fault with a header.
	}
}

// withheldHeaders describe a transfer that is over, or would have the browser load or report something by itself.
var withheldHeaders = []string{
	"Content-Encoding", "Content-Length", "Transfer-Encoding", "Connection", "Keep-Alive", "Content-Disposition",
	"Link", "Refresh", "Alt-Svc", "Nel", "Report-To", "Reporting-Endpoints", "Speculation-Rules", "Critical-Ch",
	"Strict-Transport-Security", "Cross-Origin-Opener-Policy", "Cross-Origin-Embedder-Policy", "Clear-Site-Data",
}
