package page

import "slices"

// Site is the sum of a crawl's visits.
type Site struct {
	// Pages are in breadth-first order.
	Pages     []*Page
	Redirects []Redirect
	Skipped   []Skip
	// Orphans are the URLs that only a sitemap names.
	Orphans []string
}

// Add takes in a visit.
func (s *Site) Add(v Visit) {
	if v.Page != nil {
		s.Pages = append(s.Pages, v.Page)
	}
	s.Redirects = append(s.Redirects, v.Redirects...)
	s.Skipped = append(s.Skipped, v.Skipped...)
}

// Complete reports that no limit, block or interrupt left a page unfetched, and that no page broke off.
func (s *Site) Complete() bool {
	cutShort := slices.ContainsFunc(s.Skipped, func(skip Skip) bool { return skip.Reason.CutsShort() })
	return !cutShort && !slices.ContainsFunc(s.Pages, (*Page).BrokeOff)
}

// WasHindered reports that the site, and not a limit of the crawl, kept pages from it.
func (s *Site) WasHindered() bool {
	return slices.ContainsFunc(s.Skipped, func(skip Skip) bool { return skip.Reason.Hinders() })
}

// RedirectEnds maps each URL that redirects to where its chain ends. Loops are left out.
func (s *Site) RedirectEnds() map[string]string {
	next := make(map[string]string, len(s.Redirects))
	for _, hop := range s.Redirects {
		next[hop.From] = hop.To
	}
	ends := make(map[string]string, len(next))
	for from, end := range next {
		for range maxChain {
			further, redirects := next[end]
			if !redirects {
				ends[from] = end
				break
			}
			end = further
		}
	}
	return ends
}

// maxChain is far more hops than a crawl follows, so only a loop has as many.
const maxChain = 200
