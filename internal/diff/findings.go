package diff

import (
	"slices"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/web/adstxt"
)

// identity is what a finding keeps from run to run.
type identity struct {
	code, subject string
	// measured is the severity of a breach that the browser found. One that grows worse is a new finding.
	measured audit.Severity
}

func identityOf(f audit.Finding, subject string) identity {
	if f.Source == "" {
		return identity{code: f.Code, subject: subject}
	}
	return identity{f.Code, subject, f.Severity}
}

// onlyIn returns one side's findings that the other lacks, and that count. A group
// is compared page by page, so that a page which joins it is new, and one that leaves is resolved.
func onlyIn(these, others Side, counts func(f audit.Finding, url string) bool) []audit.Finding {
	known := map[identity]bool{}
	for _, f := range others.Audit.Findings {
		known[identityOf(f, f.Subject)] = true
		for i := 0; i < len(f.URLs) && f.IsGroup(); i++ {
			known[identityOf(f, f.URLs[i])] = true
		}
	}
	only := []audit.Finding{}
	for _, f := range these.Audit.Findings {
		if !f.IsGroup() {
			if !known[identityOf(f, f.Subject)] && counts(f, f.URL) {
				only = append(only, f)
			}
			continue
		}
		urls := slices.DeleteFunc(slices.Clone(f.URLs), func(url string) bool { return known[identityOf(f, url)] || !counts(f, url) })
		if len(urls) > 0 {
			only = append(only, f.Narrowed(urls, rankOf(these, urls)))
		}
	}
	return only
}

func rankOf(side Side, urls []string) (sum float64) {
	wanted := map[string]bool{}
	for _, url := range urls {
		wanted[url] = true
	}
	for number, url := range side.Graph.Names {
		if wanted[url] {
			sum += side.Ranks[number]
		}
	}
	return sum
}

func lacksAdsTxt(side Side) bool { return slices.ContainsFunc(side.AdsTxt, adstxt.Copy.IsUnknown) }

// wasLookedAt returns a test of whether the later run could have made a finding again.
func wasLookedAt(after Side, unconfirmed map[string]bool) func(audit.Finding, string) bool {
	// A run that was blocked may have read neither ads.txt nor the pages that the crawl does not reach.
	wasKeptOut := after.Site.WasHindered() && len(unconfirmed) > 0
	undecided := map[string]bool{}
	for _, p := range after.Audit.Placements {
		undecided[p.URL] = p.State == audit.Unknown
	}
	return func(f audit.Finding, url string) bool {
		if f.IsMeasured && !after.Audit.WasMeasured(url) {
			return false
		}
		switch f.Code {
		case audit.UnauthorizedSeller, audit.AdsTxtFault, audit.AdsTxtMissing, audit.SellerIntermediary, audit.SellerOtherOwner, audit.SellerUnlisted:
			if lacksAdsTxt(after) {
				return false
			}
		}
		return !unconfirmed[url] && !undecided[url] && !wasKeptOut
	}
}
