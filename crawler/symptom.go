package crawler

import (
	"net/http"
	"regexp"

	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/internal/web/htmlscan"
)

var (
	challengeTitle = regexp.MustCompile(`(?i)just a moment|attention required|checking your browser|are you a (human|robot)|` +
		`verif\w+ (that )?you are (a )?human|ddos|captcha|pardon our interruption|security check`)
	challengeMarkup = regexp.MustCompile(`cf-chl|cf_chl|cf-browser-verification|challenge-form|captcha-delivery|px-captcha|_Incapsula_|cf-turnstile|` +
		`[gh]-(re)?captcha|challenge-platform`)
)

// symptomOf says why a page with few links might be hiding its site, and what to try.
func symptomOf(r *fetch.Response, html string, doc *htmlscan.Document) string {
	switch {
	case r.Status == http.StatusUnauthorized || r.Status == http.StatusProxyAuthRequired || doc.HasPassword:
		return "a login wall: give --basic-auth, --cookie or --header"
	case r.Header.Get("Cf-Mitigated") != "" || challengeTitle.MatchString(doc.Title) || challengeMarkup.MatchString(html):
		return "a bot challenge: ask the site's owner to let the crawler in"
	case doc.HasScript && r.Status/100 == 2:
		return "a JavaScript shell: siterank runs no scripts, so it sees only the links in the served HTML"
	}
	return ""
}
