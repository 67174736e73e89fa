package crawler

import (
	"context"
	"fmt"
	"net/http"
	"strings"

	"github.com/siterank/siterank/internal/fetch"
)

// begin fetches the start page, and fixes the scope by where its redirects end.
func (w *walk) begin(ctx context.Context) error {
	chain, err := w.follow(ctx, w.start.URL)
	if err == nil && w.start.Guessed && lacksHTTPS(chain[0].answer.failure) {
		w.frontier = newFrontier(&w.config)
		chain, err = w.follow(ctx, "http"+strings.TrimPrefix(w.start.URL, "https"))
	}
	if err != nil {
		return err
	}
	end := chain[len(chain)-1]
	if err := diagnoseStart(end.url, end.answer); err != nil {
		return err
	}
	w.scope.anchor(end.url)
	w.report(chain, true)
	return nil
}

func (w *walk) follow(ctx context.Context, url string) ([]*entry, error) {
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
func diagnoseStart(url string, a *answer) error {
	switch {
	case a.failure != nil:
		return fmt.Errorf("cannot reach %s: %w; %s", url, a.failure, adviceOn(a.failure))
	case a.refused != "":
		return fmt.Errorf("%s was not fetched (%s): start from another page", url, a.refused)
	case a.redirect != nil:
		return fmt.Errorf("%s redirects without end: start from a page that loads in a browser", url)
	case a.page.Broken():
		return fmt.Errorf("%s answered %d %s: check the address in a browser", url, a.page.Status, http.StatusText(a.page.Status))
	case !isHTML(a.page.ContentType):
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
	default:
		return "check the address and that the server is running"
	}
}
