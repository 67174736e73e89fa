package page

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

// Complete reports that no limit or interrupt left a page unfetched.
func (s *Site) Complete() bool {
	for _, skip := range s.Skipped {
		if skip.Reason.CutsShort() {
			return false
		}
	}
	return true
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
