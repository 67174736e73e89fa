package page

import (
	"slices"
	"strings"
)

// Refused counts the requests to one host that pages made in the browser, and that were not let out.
type Refused struct {
	Host    string          `json:"host"`
	Count   int             `json:"count"`
	Reasons []RefusalReason `json:"reasons"`
}

// RefusalReason says why a page's request was not let out.
type RefusalReason string

// The reasons for a refusal.
const (
	RefusedHost     RefusalReason = "not-allowed"      // the host is not the site's own, and the user can allow it
	RefusedAd       RefusalReason = "ad"               // it is for an ad, or comes from an ad slot
	RefusedTracking RefusalReason = "tracking"         // it would count the visit
	RefusedWrite    RefusalReason = "action"           // it could change something
	RefusedFrame    RefusalReason = "frame"            // it is a frame, or comes from one
	RefusedRobots   RefusalReason = "robots"           // robots.txt forbids it
	RefusedAddress  RefusalReason = "internal-address" // a public site leads to an internal address
	RefusedUnneeded RefusalReason = "unneeded"         // it is a picture, a film or the like
)

// Add takes in further requests to the same host.
func (r *Refused) Add(more Refused) {
	r.Count += more.Count
	r.Reasons = slices.Compact(slices.Sorted(slices.Values(slices.Concat(r.Reasons, more.Reasons))))
}

// SumRefused returns one entry for each host, most requests first. It never returns nil.
func SumRefused(entries []Refused) []Refused {
	sums := []Refused{}
	for _, entry := range slices.SortedFunc(slices.Values(entries), func(a, b Refused) int { return strings.Compare(a.Host, b.Host) }) {
		if len(sums) == 0 || sums[len(sums)-1].Host != entry.Host {
			sums = append(sums, Refused{Host: entry.Host})
		}
		sums[len(sums)-1].Add(entry)
	}
	slices.SortStableFunc(sums, func(a, b Refused) int { return b.Count - a.Count })
	return sums
}
