package browser

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/chromedp/cdproto/cdp"
	cdppage "github.com/chromedp/cdproto/page"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/cookies"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Measure opens a page at a phone's and a desktop's size. A page that cannot be measured says why.
func (b *Browser) Measure(ctx context.Context, url string) page.Layout {
	var takes []*take
	for _, m := range []*mode{phone, desktop} {
		one, err := b.measureOn(ctx, m, url)
		if err != nil {
			return page.Layout{Problem: err.Error()}
		}
		takes = append(takes, one)
	}
	return judge(takes[0], takes[1])
}

// take is one screen's measurement, with what went wrong on the way.
type take struct {
	geometry
	needs
	// view is nil if the page shows nothing.
	view    *page.View
	ads     *page.Ads
	leftFor string
}

func (b *Browser) measureOn(ctx context.Context, m *mode, url string) (*take, error) {
	d, err := b.download(ctx, m, url)
	if err != nil {
		return nil, err
	}
	var result *take
	err = b.withTab(ctx, m, func(t *tab) error {
		return b.visit(ctx, t, d, func(v *visit) (err error) {
			result, err = v.measure()
			return err
		})
	})
	return result, err
}

// download follows a page's redirects within its domain, with the cookies that they set.
func (b *Browser) download(ctx context.Context, m *mode, url string) (document, error) {
	const mostRedirects = 10
	header := http.Header{"User-Agent": {m.userAgent(b.options.UserAgent)}, "Accept": {"text/html,application/xhtml+xml;q=0.9,*/*;q=0.5"}}
	if m.isPhone {
		header.Set("Sec-Ch-Ua-Mobile", "?1")
	}
	address, route := weburl.CutRoute(url)
	var jar *cookies.Jar
	for range mostRedirects {
		r, err := b.options.Fetcher.Fetch(ctx, fetch.Request{URL: address, Header: header, MaxBody: b.options.MaxBody, Cookies: jar})
		if err != nil {
			return document{}, err
		}
		next, redirects := r.Target(address)
		if !redirects {
			return document{url: address + route, response: r, cookies: jar}, whyNotRun(r)
		}
		if domain.Root(next) != domain.Root(url) {
			return document{}, fmt.Errorf("it redirects to another site, %s", weburl.Host(next))
		}
		jar, address = jar.With(address, r.Header), next
	}
	return document{}, errors.New("it redirects without end")
}

func whyNotRun(r *fetch.Response) error {
	contentType := r.Header.Get("Content-Type")
	switch challenger := challengerOf(r); {
	case challenger != "":
		return errors.New("it answers with a bot challenge from " + challenger)
	case r.Status != http.StatusOK:
		return fmt.Errorf("it answers %d", r.Status)
	case r.Cut != nil:
		return fmt.Errorf("it was cut short: %w", r.Cut)
	case contentType != "" && !strings.Contains(strings.ToLower(contentType), "html"):
		return errors.New("it is not an HTML page")
	}
	return nil
}

func (v *visit) measure() (*take, error) {
	if err := v.readThrough(); err != nil {
		return nil, err
	}
	v.isSealed.Store(true)
	smallest, err := evaluate[geometry](v.ctx, v.tab, "__siterank.watch()")
	if err != nil {
		return nil, err
	}
	result := &take{geometry: smallest}
	if smallest.Content != nil && area(*smallest.Content) > 0 && smallest.ScreenWidth > 0 {
		if result.view, err = v.describe(smallest); err != nil {
			return nil, err
		}
	}
	seen, err := v.serialize()
	if err != nil {
		return nil, err
	}
	finder := v.browser.options.Markers.Finder(v.url)
	htmlscan.Scan(seen.HTML, htmlscan.Options{Watcher: finder})
	result.ads, result.leftFor, result.needs = finder.Ads(), seen.LeftFor, v.needed()
	return result, nil
}

// readThrough loads the page, gives it five seconds, and scrolls to its end.
func (v *visit) readThrough() error {
	if err := v.navigate(); err != nil {
		return err
	}
	for isParsed := false; !isParsed; {
		err := v.awaitQuiet()
		if err == nil {
			isParsed, err = evaluate[bool](v.ctx, v.tab, "__siterank.isParsed()")
		}
		if err != nil {
			return err
		}
	}
	if err := v.step("wait(100)"); err != nil {
		return err
	}
	close(v.picturesMayGo)
	for _, call := range []string{"stir()", "wait(400)", "wait(1500)", "wait(3000)", "scroll()"} {
		if err := v.step(call); err != nil {
			return err
		}
	}
	return nil
}

// step calls a function of scripts/measure.js, and waits for the requests that follow from it.
func (v *visit) step(call string) error {
	if _, err := evaluate[bool](v.ctx, v.tab, "__siterank."+call); err != nil {
		return err
	}
	return v.awaitQuiet()
}

func (v *visit) describe(smallest geometry) (*page.View, error) {
	view := smallest.view(v.tab.mode)
	picture, err := v.photograph(smallest, view.Screen)
	if err != nil {
		return nil, err
	}
	largest, err := evaluate[geometry](v.ctx, v.tab, "__siterank.grow()")
	if err != nil {
		return nil, err
	}
	view.Picture, view.DensityMax = picture, view.Density
	if largest.Content != nil && largest.Content.Height > 0 {
		view.DensityMax = max(view.Density, rounded(largest.density()))
	}
	return view, nil
}

// photograph keeps the picture small, as a report may hold hundreds.
func (v *visit) photograph(g geometry, screen page.Box) (*page.Picture, error) {
	const mostScreens, quality = 8, 55
	pixelsWide := 440.0
	if v.tab.mode.isPhone {
		pixelsWide = 200
	}
	shows := page.Box{Width: screen.Width, Height: min(max(g.PageHeight, screen.Height), mostScreens*screen.Height)}
	shot, err := cdp.Call(v.ctx, v.tab.target, cdppage.CaptureScreenshot, cdppage.CaptureScreenshotParams{
		Format:                cdppage.CaptureScreenshotFormatJpeg,
		Quality:               new(int64(quality)),
		CaptureBeyondViewport: new(true),
		Clip:                  &cdppage.Viewport{Width: shows.Width, Height: shows.Height, Scale: pixelsWide / shows.Width},
	})
	return &page.Picture{JPEG: shot.Data, Shows: shows}, err
}
