package browser

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/weburl"
)

// needs is what a page asked for and had to go without. It tells how far the result can be trusted.
type needs struct {
	// failure is a script or data of the site's own that did not arrive, for a cause that may pass.
	failure error
	// otherScripts and otherStyles are hosts that are not allowed.
	otherScripts, otherStyles []string
	// lostStyle is a style sheet of the site's own that was forbidden, or failed.
	lostStyle string
	hasStyles bool
	// lacksPictures is set if grey boxes stand for some of its pictures.
	lacksPictures bool
}

func addOnce(list *[]string, item string) {
	if !slices.Contains(*list, item) {
		*list = append(*list, item)
	}
}

// needed returns what the page has gone without so far.
func (v *visit) needed() needs {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.needs
}

func (v *visit) isOwn(r request) bool { return domain.Root(r.url) == domain.Root(v.url) }

func (v *visit) noteRefusal(r request, reason page.RefusalReason) {
	if reason == page.RefusedUnneeded && v.isOwn(r) {
		return // Nobody would miss the site's own pictures in the list.
	}
	v.browser.ledger.refuse(r.url, reason)
	if reason == page.RefusedRobots && (r.isScript() || r.isData()) {
		v.browser.ledger.forbid(r.url)
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	isMissed := reason == page.RefusedHost || reason == page.RefusedRobots
	switch {
	case !isMissed:
	case r.isPicture():
		v.needs.lacksPictures = true
	case r.isStyle() && v.isOwn(r):
		v.needs.lostStyle = r.url
	case r.isStyle() && !isFontSheet(r.url):
		addOnce(&v.needs.otherStyles, weburl.Host(r.url))
	case r.isScript():
		addOnce(&v.needs.otherScripts, weburl.Host(r.url))
	}
}

func isFontSheet(url string) bool {
	return strings.Contains(url, "font") || strings.Contains(url, "typekit")
}

func (v *visit) noteOutcome(r request, response *fetch.Response, err error) {
	if r.isData() && err == nil {
		v.browser.ledger.answered(r.url)
	}
	mayPass := true
	switch {
	case err != nil:
	case response.Cut != nil:
		err = response.Cut
	case response.Status == http.StatusTooManyRequests || response.Status >= 500:
		err = fmt.Errorf("it answered %d", response.Status)
		// A site may have a widget whose data has failed for years, on every page.
		mayPass = response.Status != http.StatusInternalServerError || r.isScript()
	}
	if err != nil && (r.isScript() || r.isData()) {
		v.browser.ledger.fail(r.url, err)
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	switch {
	case err == nil:
		v.needs.hasStyles = v.needs.hasStyles || r.isStyle() && response.Status == http.StatusOK && !isFontSheet(r.url)
	case r.isStyle() && !isFontSheet(r.url):
		v.needs.lostStyle = r.url
	case mayPass && (r.isScript() || r.isData() && v.isOwn(r)):
		v.needs.failure = fmt.Errorf("it needs %.200s, which did not load: %s", r.url, err.Error())
	}
}
