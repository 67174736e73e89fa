package crawler

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/fetch"
)

// begin fetches the start page, and fixes the scope by where its redirects end.
func (w *walk) begin(ctx context.Context) error {
	url := w.start.URL
	chain, err := w.follow(ctx, url)
	if err == nil && w.start.Guessed && lacksHTTPS(chain[0].answer.failure) {
		url, w.warnings = "http"+strings.TrimPrefix(url, "https"), nil
		chain, err = w.follow(ctx, url)
	}
	if err == nil {
		err = diagnoseStart(chain[len(chain)-1])
	}
	// A resumed crawl has asked too: for its cookies, and to learn that the site is there.
	if err == nil && w.config.Resume != nil {
		w.startSymptom, w.remembered = chain[len(chain)-1].answer.symptom, remembered(w.config.Resume)
		chain, err = w.follow(ctx, url)
	}
	if err != nil {
		return err
	}
	end := chain[len(chain)-1]
	w.startSymptom = cmp.Or(w.startSymptom, end.answer.symptom)
	w.scope.anchor(end.url)
	w.report(chain, true)
	return nil
}

// follow starts the walk afresh at a URL, and waits for the end of its redirects.
func (w *walk) follow(ctx context.Context, url string) ([]*entry, error) {
	if strings.HasPrefix(url, "http:") {
		w.credentials.AllowPlainHTTP()
	}
	w.frontier = newFrontier(&w.config, w.warnOfTrap)
	for first := w.frontier.entry(url); ; {
		if chain, ended := w.trace(first); ended {
			return chain, nil
		}
		if err := w.await(ctx); err != nil {
			return nil, err
		}
	}
}

// warnIfTiny names the likely cause of a crawl that ran out of links at once.
func (w *walk) warnIfTiny() {
	const tiny = 5
	switch isShell := strings.Contains(w.startSymptom, "JavaScript"); {
	case w.startSymptom != "" && (w.pages == 1 || w.pages <= tiny && !isShell):
		w.warn("the start page looks like %s", w.startSymptom)
	case w.pages == 1:
		w.warn("only the start page was crawled: it has no link in scope that robots.txt and nofollow allow")
	}
}

// lacksHTTPS is false for a bad certificate, which must not lead to plain http.
func lacksHTTPS(failure error) bool {
	cause := fetch.CauseOf(failure)
	return cause == fetch.Refused || cause == fetch.NotTLS || cause == fetch.TimedOut || cause == fetch.Dropped
}

// diagnoseStart says why the start page leaves nothing to crawl, and what to try.
func diagnoseStart(e *entry) error {
	switch url, a := e.url, e.answer; {
	case a.failure != nil && (a.refused == "" || fetch.CauseOf(a.failure) != fetch.Other):
		return fmt.Errorf("cannot reach %s: %w; %s", url, a.failure, adviceOn(a.failure))
	case a.failure != nil:
		return fmt.Errorf("nothing may be crawled while the robots.txt of %s cannot be read (%w): try later, or --ignore-robots if the site is yours",
			url, a.failure)
	case a.refused == page.SkipRobots:
		return fmt.Errorf("robots.txt forbids %s: start from another page, or use --ignore-robots if the site is yours", url)
	case a.refused != "":
		return fmt.Errorf("%.200s was not fetched (%s): start from another page", url, a.refused)
	case a.redirect != nil:
		return fmt.Errorf("%s redirects without end: start from a page that loads in a browser", url)
	case a.page.Broken() && a.symptom != "":
		return fmt.Errorf("%s answered %d, and looks like %s", url, a.page.Status, a.symptom)
	case a.page.Broken():
		return fmt.Errorf("%s answered %d %s: check the address in a browser", url, a.page.Status, http.StatusText(a.page.Status))
	case !a.page.IsHTML():
		return fmt.Errorf("%s is not an HTML page (status %d, type %q): start from a page with links, such as the home page",
			url, a.page.Status, a.page.ContentType)
	}
	return nil
}

func adviceOn(failure error) string {
	switch fetch.CauseOf(failure) {
	case fetch.NoSuchHost:
		return "check its spelling"
	case fetch.TimedOut:
		return "check the address, or raise --timeout"
	case fetch.NotTLS:
		return "try http://"
	case fetch.BadCertificate:
		return "if you trust the site anyway, use --insecure"
	case fetch.Forbidden:
		return "crawl that address directly if you meant to"
	default:
		return "check the address and that the server is running"
	}
}
