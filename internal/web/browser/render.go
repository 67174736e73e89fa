package browser

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/chromedp/cdproto/emulation"

	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/wall"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Fetch answers as the fetcher of the options does, but gives a page as it stands once its scripts have run.
// If they cannot be run, it gives the page as it was served, with the cause in Cut.
func (b *Browser) Fetch(ctx context.Context, request fetch.Request) (*fetch.Response, error) {
	d := document{url: request.URL, cookies: request.Cookies}
	request.URL, _ = weburl.CutRoute(d.url)
	served, err := b.options.Fetcher.Fetch(ctx, request)
	if err != nil || !isRunnable(served) {
		return served, err
	}
	d.response = served
	var seen rendering
	err = b.withTab(ctx, reading, func(t *tab) error {
		return b.visit(ctx, t, d, func(v *visit) (err error) {
			seen, err = v.render()
			return err
		})
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err == nil {
		return seen.inPlaceOf(served), nil
	}
	served.Cut = errors.New("not rendered, because " + err.Error())
	return served, nil
}

// isRunnable is false for a firewall's challenge, as running that would be a way round the block.
func isRunnable(r *fetch.Response) bool {
	return r.Status == http.StatusOK && len(r.Body) > 0 && r.Cut == nil && challengerOf(r) == ""
}

func challengerOf(r *fetch.Response) string {
	html, _ := htmlscan.Decode(r.Body, r.Header.Get("Content-Type"))
	doc := htmlscan.Scan(html, htmlscan.Options{})
	return wall.Page{Status: r.Status, Header: r.Header, HTML: html, Document: &doc}.Challenger()
}

// rendering is what scripts/serialize.js returns.
type rendering struct {
	HTML string
	// IsCut is set if the page has grown past the limit on a body.
	IsCut bool
	// LeftFor is where a script tried to take the reader, if anywhere.
	LeftFor string

	failure error
}

func (r rendering) inPlaceOf(served *fetch.Response) *fetch.Response {
	response := *served
	response.IsRendered, response.Body, response.Cut = true, []byte(r.HTML), r.failure
	if r.IsCut {
		response.Cut = errors.New("larger than the limit, once its scripts had run")
	}
	response.Header = served.Header.Clone()
	response.Header.Set("Content-Type", "text/html; charset=utf-8")
	if r.LeftFor != "" {
		response.Header.Set("Refresh", "0; url="+r.LeftFor)
	}
	return &response
}

func (v *visit) render() (rendering, error) {
	// The clock stands still until the page is there, or the page before would use up its time.
	pause := emulation.SetVirtualTimePolicyParams{Policy: emulation.VirtualTimePolicyPause}
	if v.tab.pages == 0 {
		if err := send(v.ctx, v.tab, emulation.SetVirtualTimePolicy, pause); err != nil {
			return rendering{}, err
		}
	}
	if err := v.navigate(); err != nil {
		return rendering{}, err
	}
	if err := v.runScripts(); err != nil {
		return rendering{}, err
	}
	for _, url := range v.traffic.overdue() {
		v.browser.ledger.giveUp(url)
	}
	return v.serialize()
}

func (v *visit) serialize() (rendering, error) {
	seen, err := evaluate[rendering](v.ctx, v.tab, fmt.Sprintf("__siterank.serialize(%d)", v.browser.options.MaxBody))
	seen.failure = v.needed().failure
	return seen, err
}

// runScripts gives the page five seconds on a virtual clock, which skips all waiting
// and stands still while a request is open. So the result does not depend on the network's speed.
func (v *visit) runScripts() error {
	const allowance, afterthought, mostRounds = 5000, 1000, 5 // The first two are milliseconds.
	wasStuck, err := v.spend(allowance, emulation.VirtualTimePolicyPauseIfNetworkFetchesPending)
	// Once the clock has been made to go on, it no longer waits for other requests either.
	for round := 0; wasStuck && err == nil && round < mostRounds; round++ {
		before := v.traffic.made()
		if err = v.awaitQuiet(); err == nil {
			_, err = v.spend(afterthought, emulation.VirtualTimePolicyAdvance)
		}
		wasStuck = v.traffic.made() > before
	}
	return err
}

// spend runs the virtual clock. It makes it go on if a long poll holds it up, and reports that.
func (v *visit) spend(milliseconds float64, policy emulation.VirtualTimePolicy) (wasStuck bool, err error) {
	// Without this limit, a page that always has another task ready would never let the clock move.
	const mostTasksAtOnce = 10_000
	params := emulation.SetVirtualTimePolicyParams{Policy: policy, Budget: &milliseconds, MaxVirtualTimeTaskStarvationCount: mostTasksAtOnce}
	err = send(v.ctx, v.tab, emulation.SetVirtualTimePolicy, params)
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for err == nil {
		select {
		case <-v.timeIsUp:
			return wasStuck, nil
		case <-v.ctx.Done():
			return false, context.Cause(v.ctx)
		case <-ticker.C:
		}
		if !wasStuck && v.traffic.isStuck() && !v.waitsForItsContent() {
			wasStuck = true
			params.Policy, params.Budget = emulation.VirtualTimePolicyAdvance, nil
			err = send(v.ctx, v.tab, emulation.SetVirtualTimePolicy, params)
		}
	}
	return false, err
}

// waitsForItsContent tells a slow answer from a long poll, by whether the page has anything to show without it.
func (v *visit) waitsForItsContent() bool {
	if len(v.traffic.overdue()) == 0 {
		return false
	}
	isBlank, _ := evaluate[bool](v.ctx, v.tab, "__siterank.isBlank()") // If this fails, so does the next command.
	v.traffic.change(func() { v.traffic.isPatient = isBlank })
	return isBlank
}
