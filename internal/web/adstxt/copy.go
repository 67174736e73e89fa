package adstxt

import (
	"slices"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Copy is an ads.txt as it was fetched.
type Copy struct {
	URL  string `json:"url"`
	Text string `json:"text,omitempty"`
	// Absent says why there is no text.
	Absent string `json:"absent,omitempty"`
}

// Copies are the root domain's file, and then those of the subdomains that it declares.
type Copies []Copy

// For returns the place of the file that governs a page.
func (c Copies) For(url string) int {
	return max(0, slices.IndexFunc(c, func(own Copy) bool { return weburl.Host(own.URL) == weburl.Host(url) }))
}
