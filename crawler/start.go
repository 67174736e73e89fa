package crawler

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/wall"
	"github.com/siterank/siterank/internal/web/weburl"
)

// begin fetches the start page, and fixes the scope by where its redirects end.
func (w *walk) begin(ctx context.Context) error {
	url := w.start.URL
	chain, err := w.follow(ctx, url)
	if err == nil && w.start.Guessed && lacksHTTPS(chain[0].answer.failure) {
		url, w.warnings = "http"+strings.TrimPrefix(url, "https"), nil
		chain, err = w.follow(ctx, url)
	}
	if err != nil {
		return err
	}
	end := chain[len(chain)-1]
	if err := diagnoseStart(end); err != nil {
		return startError{err, reasonAtStart(end.answer)}
	}
	if err := w.checkHostOfStart(chain); err != nil {
		return startError{err, page.SkipBlocked}
	}
	w.cookies, w.startAnswer = end.cookies, end.answer

	// A resumed crawl has asked too: for its cookies, and to learn that the site is there.
	if w.config.Resume != nil {
		w.remembered = remembered(w.config.Resume)
		if chain, err = w.follow(ctx, url); err != nil {
			return err
		}
	}
	w.scope.anchor(chain[len(chain)-1].url)
	w.report(chain, true)
	return nil
}

// startError is a start page that leaves nothing to crawl.
type startError struct {
	error
	reason page.Reason
}

func (e startError) Unwrap() error { return e.error }

// Reason says whether robots.txt or a block was the cause. It is empty for any other.
func (e startError) Reason() page.Reason { return e.reason }

func reasonAtStart(a *answer) page.Reason {
	switch {
	case a.refused == page.SkipRobots && a.failure == nil:
		return page.SkipRobots
	case a.trouble != nil && a.trouble.kind != outage:
		return page.SkipBlocked
	}
	return ""
}

// checkHostOfStart sees to it that no other site is ranked without the user's knowing.
func (w *walk) checkHostOfStart(chain []*entry) error {
	typed, end := chain[0].url, chain[len(chain)-1]
	if weburl.SiteOf(typed, false).Holds(end.url) {
		return nil
	}
	isDetour := slices.ContainsFunc(chain, func(e *entry) bool { return e.answer.redirect != nil && isTemporary(e.answer.redirect) })
	if isDetour && wall.AsksForConsent(end.url, end.answer.page.Title) {
		return fmt.Errorf("%s leads to a request for consent on %s: accept it in a browser, and pass the cookies that it sets with --cookie",
			typed, weburl.Host(end.url))
	}
	w.warn("%s redirects to another host, so the site that was ranked is %s", typed, weburl.Origin(end.url))
	return nil
}

// follow starts the walk afresh at a URL, and waits for the end of its redirects.
func (w *walk) follow(ctx context.Context, url string) ([]*entry, error) {
	if strings.HasPrefix(url, "http:") {
		w.credentials.AllowPlainHTTP()
	}
	w.frontier = newFrontier(&w.config, w.isAction)
	for first := w.frontier.entry(url); ; {
		if chain, ended := w.trace(first); ended {
			return chain, nil
		}
		if err := w.await(ctx); err != nil {
			return nil, err
		}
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
	case a.refused == page.SkipBlocked:
		return fmt.Errorf("%s answered with %s: ask the site's owner to let the crawler in", url, a.trouble.cause)
	case a.refused == page.SkipAction:
		return fmt.Errorf("%.200s looks like a link that changes something: start from another page, or use --follow-actions", url)
	case a.refused != "":
		return fmt.Errorf("%.200s was not fetched (%s): start from another page", url, a.refused)
	case a.redirect != nil:
		return fmt.Errorf("%s redirects without end: start from a page that loads in a browser", url)
	case a.page.Broken() && a.symptom != "":
		return fmt.Errorf("%s answered %d, and %s", url, a.page.Status, a.symptom)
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
	case fetch.BadTLS:
		return "see whether a browser loads it: siterank speaks TLS 1.2 and 1.3, and has no client certificate"
	case fetch.Forbidden:
		return "crawl that address directly if you meant to"
	default:
		return "check the address and that the server is running"
	}
}
