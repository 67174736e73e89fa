package browser

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	cdpfetch "github.com/chromedp/cdproto/fetch"
	"github.com/chromedp/cdproto/network"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/fetch"
)

// mostRequests is more than any page needs. One that goes past it asks in a loop, and gets no more answers.
const mostRequests = 1000

// take starts to answer a request, unless it comes from the page before or the visit is over.
func (v *visit) take(paused cdpfetch.EventRequestPaused) bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	r := v.tab.requestOf(paused)
	isNavigation := r.kind == network.ResourceTypeDocument && !r.fromFrame
	isFirst := !v.isServed
	if v.isOver || isFirst && !isNavigation {
		return false
	}
	v.isServed = true
	f := &flight{url: r.url, isData: r.isData()}
	number := v.traffic.begin(f)
	v.answering.Go(func() {
		defer v.traffic.end(f)
		var response *fetch.Response
		switch {
		case isFirst:
			response = v.served()
		case isNavigation:
			response = madeUp(http.StatusNoContent, "text/plain", "") // This leaves the page where it is.
		case number > mostRequests || r.isData() && v.browser.ledger.isLongPoll(r.url):
			v.hold(f, nil)
		default:
			response = v.answer(r, f)
		}
		if response != nil {
			v.deliver(paused.RequestID, r, response)
		} else if v.ctx.Err() == nil {
			v.tab.fail(paused.RequestID)
		}
	})
	return true
}

func (v *visit) deliver(id cdpfetch.RequestID, r request, response *fetch.Response) {
	if r.isScript() {
		v.traffic.deliverScript(r.url)
	}
	if len(response.Header["Set-Cookie"]) > 0 {
		v.gotCookies.Store(true)
	}
	v.tab.fulfil(id, response)
}

// hold puts a request off until the channel closes or the visit ends.
func (v *visit) hold(f *flight, until <-chan struct{}) {
	v.traffic.change(func() { f.isHeld = true })
	select {
	case <-until:
	case <-v.ctx.Done():
	}
	v.traffic.change(func() { f.isHeld = false })
}

// served returns the page itself, which also brings the cookies that a browser would already hold.
func (v *visit) served() *fetch.Response {
	response := *v.response
	response.Header = response.Header.Clone()
	response.Header.Set("Cache-Control", "no-store")
	if !strings.Contains(response.Header.Get("Content-Type"), "html") { // The crawl went by its first bytes.
		response.Header.Set("Content-Type", "text/html")
	}
	known := append(v.browser.options.UserCookies(v.url), strings.Split(v.cookies.Header(v.url), "; ")...)
	var earlier []string
	for _, pair := range known {
		if pair != "" {
			earlier = append(earlier, pair+"; Path=/")
		}
	}
	response.Header["Set-Cookie"] = append(earlier, response.Header["Set-Cookie"]...)
	return &response
}

// answer returns nil for a request that is to fail.
func (v *visit) answer(r request, f *flight) *fetch.Response {
	if r.isPreflight() {
		return permit(r) // The real request is judged when it comes.
	}
	if name := standInFor(r); name != "" {
		v.browser.ledger.refuse(r.url, page.RefusedAd)
		return readableByAll(r, madeUp(http.StatusOK, "text/javascript", fmt.Sprintf("__siterank.install(%q)", name)))
	}
	reason := v.browser.policy.whyRefuse(r, v.url, v.tab.mode)
	if reason == "" && r.isData() && v.isSealed.Load() {
		return nil
	}
	if reason == "" {
		reason = v.askThePage(r, f)
	}
	if reason != "" {
		return v.refuse(r, reason)
	}
	response, err := v.load(r, f)
	if refusal, isRefusal := errors.AsType[*fetch.Refusal](err); isRefusal && !refusal.Reason.Hinders() {
		return v.refuse(r, reasonOf(refusal))
	}
	if fetch.CauseOf(err) == fetch.Forbidden {
		return v.refuse(r, page.RefusedAddress)
	}
	if v.ctx.Err() == nil {
		v.noteOutcome(r, response, err)
	}
	if err != nil || response.Cut != nil {
		return nil
	}
	return response
}

func reasonOf(refusal *fetch.Refusal) page.RefusalReason {
	switch refusal.Reason {
	case page.SkipRobots:
		return page.RefusedRobots
	case page.SkipAction:
		return page.RefusedWrite
	case page.SkipSponsored:
		return page.RefusedAd
	}
	return page.RefusedUnneeded
}

// askThePage finds out what only the page knows: whether a request comes from inside an ad slot, or from a hidden pixel.
func (v *visit) askThePage(r request, f *flight) page.RefusalReason {
	switch {
	case r.isPicture():
		v.hold(f, v.picturesMayGo)
	case !r.isScript() || v.browser.files.holds(cacheKey(r)):
		return ""
	}
	// The page may be in an endless script, and its time limit must then run.
	v.traffic.change(func() { f.isAsking = true })
	defer v.traffic.change(func() { f.isAsking = false })
	url, _ := json.Marshal(r.url) // A string always encodes.
	reason, err := evaluate[page.RefusalReason](v.ctx, v.tab, fmt.Sprintf("__siterank.whyRefuse(%s, %t)", url, r.isPicture()))
	if err != nil || reason != "" && reason != page.RefusedAd && reason != page.RefusedTracking {
		return page.RefusedUnneeded
	}
	return reason
}

// greyPicture has no size of its own, and so takes the one that the page gives it.
const greyPicture = `<svg xmlns="http://www.w3.org/2000/svg"><rect width="100%" height="100%" fill="#ddd"/></svg>`

func (v *visit) refuse(r request, reason page.RefusalReason) *fetch.Response {
	v.noteRefusal(r, reason)
	if r.isPicture() && v.tab.mode.measures && reason != page.RefusedUnneeded {
		return readableByAll(r, madeUp(http.StatusOK, "image/svg+xml", greyPicture))
	}
	return nil
}

// load makes the request, or takes the answer to an earlier one.
func (v *visit) load(r request, f *flight) (*fetch.Response, error) {
	o := v.browser.options
	request := fetch.Request{
		URL:     r.url,
		Header:  r.forwarded(v.url),
		Body:    r.body,
		MaxBody: o.MaxBody,
		Cookies: v.jar,
		Once:    r.isPicture() || r.isFont(),
		OnSent:  func() { v.traffic.change(func() { f.sent = time.Now() }) },
	}
	get := func() (*fetch.Response, error) { return o.Fetcher.Fetch(v.ctx, request) }
	if r.isData() {
		return get()
	}
	response, err := v.browser.files.get(v.ctx, cacheKey(r), get)
	if err != nil || !isShared(response) {
		return response, err
	}
	// A tab that keeps a script also keeps its compiled code. A measurement must see each request.
	forTab := *response
	forTab.Header = response.Header.Clone()
	forTab.Header.Set("Cache-Control", "max-age=31536000")
	if v.tab.mode.measures {
		forTab.Header.Set("Cache-Control", "no-store")
	}
	return &forTab, nil
}

func cacheKey(r request) string { return r.header.Get("Origin") + " " + r.url }

func madeUp(status int, contentType, body string) *fetch.Response {
	return &fetch.Response{Status: status, Header: http.Header{"Content-Type": {contentType}}, Body: []byte(body)}
}

func readableByAll(r request, response *fetch.Response) *fetch.Response {
	response.Header.Set("Access-Control-Allow-Origin", cmp.Or(r.header.Get("Origin"), "*"))
	response.Header.Set("Access-Control-Allow-Credentials", "true")
	return response
}

func permit(preflight request) *fetch.Response {
	response := readableByAll(preflight, madeUp(http.StatusNoContent, "text/plain", ""))
	response.Header.Set("Access-Control-Allow-Methods", preflight.header.Get("Access-Control-Request-Method"))
	response.Header.Set("Access-Control-Allow-Headers", preflight.header.Get("Access-Control-Request-Headers"))
	return response
}
