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
	SkipRobots      Reason = "robots"          // robots.txt forbids it
	SkipNofollow    Reason = "nofollow"        // only nofollow links lead to it
	SkipSponsored   Reason = "sponsored"       // it is an ad or a paid link
	SkipMaxPages    Reason = "max-pages"       // the page limit came first
	SkipMaxDepth    Reason = "max-depth"       // it is too many clicks deep
	SkipInterrupted Reason = "interrupted"     // the crawl was stopped
	SkipTrap        Reason = "trap"            // it belongs to an endless family of URLs
	SkipURLLength   Reason = "url-too-long"    // it passes the limit on length
	SkipRedirects   Reason = "max-redirects"   // the chain to it has too many hops
	SkipAction      Reason = "action"          // requesting it would change something
	SkipRandom      Reason = "random-redirect" // it leads somewhere else each time
	SkipBlocked     Reason = "blocked"         // a firewall, a challenge or a lost login kept it from us
	SkipOutage      Reason = "outage"          // the whole site stopped answering
)

// CutsShort reports whether the skip leaves a page of the site unknown. It is
// false for a URL that the site wants left alone, or that is no page.
func (r Reason) CutsShort() bool {
	return r != SkipRobots && r != SkipNofollow && r != SkipSponsored && r != SkipAction && r != SkipRandom
}

// Hinders reports whether the site kept the URL from the crawl, and may give it another time.
func (r Reason) Hinders() bool { return r == SkipBlocked || r == SkipOutage }
