package adstxt

import (
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Copy is an ads.txt as it was fetched.
type Copy struct {
	URL  string `json:"url"`
	Text string `json:"text,omitempty"`
	// Absent says why there is no text.
	Absent string `json:"absent,omitempty"`
	// WrongType is the media type that it was served as, if that is not text/plain.
	WrongType string `json:"wrong_type,omitempty"`
	// Failure says why it could not be read this time, where that leaves open whether it exists.
	// Any text is then the last good copy, as section 3.1 of the specification asks.
	Failure string `json:"failure,omitempty"`
}

// IsUnknown reports that nothing can be said of the file. Before Failure was recorded, only Absent told of a server's error.
func (c Copy) IsUnknown() bool {
	return c.Text == "" && (c.Failure != "" || strings.HasPrefix(c.Absent, "it answered 5"))
}

// Copies are the root domain's file, and then those of the subdomains that it declares.
type Copies []Copy

// For returns the place of the file that governs a page. Where a declared subdomain has none, the root's does.
func (c Copies) For(url string) int {
	return max(0, slices.IndexFunc(c, func(own Copy) bool {
		return weburl.Host(own.URL) == weburl.Host(url) && (own.Text != "" || own.IsUnknown())
	}))
}
