package page

// Skip is a URL in scope that was not fetched.
type Skip struct {
	URL    string `json:"url"`
	Reason Reason `json:"reason"`
}

// Reason says why a URL was not fetched.
type Reason string

// The reasons for a skip.
const (
	SkipRobots      Reason = "robots"        // robots.txt forbids it
	SkipNofollow    Reason = "nofollow"      // only nofollow links lead to it
	SkipSponsored   Reason = "sponsored"     // it is an ad or a paid link
	SkipMaxPages    Reason = "max-pages"     // the page limit came first
	SkipMaxDepth    Reason = "max-depth"     // it is too many clicks deep
	SkipInterrupted Reason = "interrupted"   // the crawl was stopped
	SkipTrap        Reason = "trap"          // it belongs to an endless family of URLs
	SkipURLLength   Reason = "url-too-long"  // it passes the limit on length
	SkipRedirects   Reason = "max-redirects" // the chain to it has too many hops
)

// CutsShort reports whether the skip is the crawl's doing, not the site's wish.
func (r Reason) CutsShort() bool {
	return r != SkipRobots && r != SkipNofollow && r != SkipSponsored
}
