package crawler

import (
	"net/http"
	"regexp"
	"strings"

	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/weburl"
)

// linkValue is one entry of a Link header: its reference, and its parameters.
var (
	linkValue    = regexp.MustCompile(`<([^>]*)>([^<]*)`)
	relCanonical = regexp.MustCompile(`(?i);\s*rel\s*=\s*(canonical\b|"([^"]*\s)?canonical[\s"])`)
)

// addHeaders gives a document what its headers say in place of tags.
func addHeaders(doc *htmlscan.Document, header http.Header) {
	doc.Robots += headerDirectives(header.Values("X-Robots-Tag"))
	if ref, found := htmlscan.RefreshTarget(header.Get("Refresh")); found {
		doc.Refresh = weburl.EscapeInvalid(ref)
		doc.Links = append(doc.Links, htmlscan.Link{Ref: doc.Refresh})
	}
	for _, entry := range linkValue.FindAllStringSubmatch(strings.Join(header.Values("Link"), ","), -1) {
		if doc.Canonical == "" && relCanonical.MatchString(entry[2]) {
			doc.Canonical = weburl.EscapeInvalid(entry[1])
		}
	}
}

// headerDirectives joins the X-Robots-Tag rules that are not addressed to
// another crawler, as in "googlebot: nofollow".
func headerDirectives(values []string) string {
	var ours strings.Builder
	for _, value := range values {
		applies := true
		for rule := range strings.SplitSeq(strings.ToLower(value), ",") {
			name, rest, hasColon := strings.Cut(rule, ":")
			name = strings.TrimSpace(name)
			if hasColon && !strings.HasPrefix(name, "max-") && name != "unavailable_after" && !strings.Contains(name, " ") {
				applies, rule = name == productToken || name == "*", rest
			}
			if applies {
				ours.WriteString("," + rule)
			}
		}
	}
	return ours.String()
}

func forbids(directives, word string) bool {
	for rule := range strings.SplitSeq(directives, ",") {
		// "max-image-preview: none" is not the rule "none".
		if htmlscan.HasWord(rule, word) || strings.EqualFold(strings.TrimSpace(rule), "none") {
			return true
		}
	}
	return false
}
