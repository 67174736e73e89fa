package sites

import (
	"fmt"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/numeric/top"
)

// The rules go by shares and never by counts, so that a site's size is not held against it.
const (
	// mostOf is the share from which a site is to be excluded.
	mostOf = 0.5
	// Less spend than someSpend, or fewer pages than somePages, are the odd faults that any large site has.
	someSpend, somePages = 0.02, 0.1
	// fewestPages shows that a fault is the template's.
	fewestPages = 3
)

// grounds returns the rules that hold for the gravest advice that any gives.
func (e *examination) grounds() (held []Ground) {
	for _, rule := range []struct {
		name   string
		advice Advice
		test   func() (detail, url string)
	}{
		{"paid-visits-differ", Exclude, e.paidVisitsDiffer},
		{"spend-on-pages-made-for-ads", Exclude, e.spendOnPagesMadeForAds},
		{"site-made-for-ads", Exclude, e.siteMadeForAds},
		{"spend-on-flagged-pages", Review, e.spendOnFlaggedPages},
		{"widespread-finding", Review, e.widespreadFinding},
		{"seller-contradicted", Review, e.sellerContradicted},
	} {
		if len(held) > 0 && held[0].Advice != rule.advice {
			break
		}
		if detail, url := rule.test(); detail != "" {
			held = append(held, Ground{Rule: rule.name, Advice: rule.advice, Detail: detail, URL: url})
		}
	}
	return held
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*min(1, share)) }

func (e *examination) firstFinding(matches func(audit.Finding) bool) (detail, url string) {
	if at := slices.IndexFunc(e.Findings, matches); at >= 0 {
		return e.Findings[at].Detail, e.Findings[at].URL
	}
	return "", ""
}

func (e *examination) paidVisitsDiffer() (detail, url string) {
	if _, url = e.firstFinding(func(f audit.Finding) bool { return f.Code == audit.MoreAdsWhenPaid }); url == "" {
		return "", ""
	}
	return "it shows far more ads to a paid visit than to any other", url
}

// marks are the signs of a page that is made for advertising. Findings that tend to come together are one mark.
var marks = map[string]string{
	audit.SpendUnlinked: "apart", audit.SideSubdomain: "apart",
	audit.ThinPage: "crowded", audit.HeavyPaidPage: "crowded", audit.HighDensity: "crowded",
	audit.FastRefresh: "refreshed",
}

// isMadeForAds holds for a page that cheats outright, or that has two marks.
func (e *examination) isMadeForAds(p audit.Placement, listed map[string]bool) bool {
	found := map[string]bool{}
	for _, code := range p.Findings {
		severity := p.SeverityOf(code)
		switch {
		case code == audit.SpendUnlinked && listed[p.URL]: // A "load more" button hides old stories from a crawl, but the sitemap has them.
		case severity == audit.High && code != audit.UnauthorizedSeller && code != audit.SpendMissing:
			return true
		}
		if mark := marks[code]; mark != "" && (severity != audit.Low || code == audit.SideSubdomain) {
			found[mark] = true
		}
	}
	isFarFuller := slices.Contains(p.Findings, audit.HeavyPaidPage) && slices.Contains(p.Findings, audit.ThinPage)
	return len(found) >= 2 || isFarFuller
}

func (e *examination) spendOnPagesMadeForAds() (detail, url string) {
	listed := map[string]bool{}
	for _, orphan := range e.Site.Orphans {
		listed[orphan] = true
	}
	share, dearest := e.spendOn(func(p audit.Placement) bool { return e.isMadeForAds(p, listed) })
	if share < mostOf {
		return "", ""
	}
	return fmt.Sprintf("%s of its spend is on pages that look made for ads: %s", percent(share), faultsOf(dearest)), dearest.URL
}

// plainWords say what a finding is, for a client who has not read the manual. The gravest come first.
var plainWords = []struct{ code, words string }{
	{audit.MoreAdsWhenPaid, "more ads for paid visits"},
	{audit.HiddenSlot, "ads that are never shown"},
	{audit.StackedSlots, "ads on top of each other"},
	{audit.SideSubdomain, "a side subdomain"},
	{audit.SpendUnlinked, "no link from the site"},
	{audit.LinkFarm, "a link farm"},
	{audit.SpendMissing, "a page that does not exist"},
	{audit.UnauthorizedSeller, "a seller that ads.txt does not list"},
	{audit.HeavyPaidPage, "far more ads than elsewhere on the site"},
	{audit.ThinPage, "many ads and little text"},
	{audit.HighDensity, "a high ad density"},
	{audit.FastRefresh, "fast refresh"},
	{audit.LargeSticky, "a large sticky ad"},
	{audit.HighSpamMass, "rank from doubtful links"},
	{audit.ErrorPage, "ads on an error page"},
	{audit.Unreached, "no link from the site"},
}

// inWords names the three gravest of the findings that count.
func inWords(counts func(code string) bool) string {
	var named []string
	for _, one := range plainWords {
		if counts(one.code) && !slices.Contains(named, one.words) {
			named = append(named, one.words)
		}
	}
	return strings.Join(top.First(named, 3), "; ")
}

func faultsOf(p audit.Placement) string {
	return inWords(func(code string) bool {
		return p.SeverityOf(code).AtLeast(audit.Medium) || code == audit.SideSubdomain && p.SeverityOf(code) != ""
	})
}

// speaksOfTheSite leaves out what is found on every large site, such as ads on its error page, and what is not about pages.
func speaksOfTheSite(f audit.Finding) bool {
	return f.IsMeasured || f.Code == audit.ThinPage || f.Code == audit.LinkFarm || f.Code == audit.UnauthorizedSeller
}

// spreadOf returns on what share of the pages that could have shown it a kind of finding was made, and on how many.
func (e *examination) spreadOf(kind audit.Finding) (share float64, pages int) {
	var rank float64
	for _, f := range e.Findings {
		if f.Code == kind.Code && f.Severity == kind.Severity && (f.Rank > 0 || f.IsMeasured) {
			pages += max(1, f.PageCount)
			rank += f.Rank
		}
	}
	if kind.IsMeasured {
		measured := slices.DeleteFunc(slices.Clone(e.Layouts), func(m audit.Measurement) bool { return m.Problem != "" })
		return float64(pages) / float64(max(1, len(measured))), pages
	}
	if pages == 0 || e.Coverage.Pages == 0 {
		return 0, 0
	}
	return max(float64(pages)/float64(e.Coverage.Pages), rank/e.Coverage.Rank), pages
}

// spread returns the first serious finding that is on at least a share of the pages.
func (e *examination) spread(least float64, fewest int, counts func(audit.Finding) bool) (detail, url string) {
	for _, f := range e.Findings {
		if !isSerious(f) || !speaksOfTheSite(f) || !counts(f) {
			continue
		}
		if share, pages := e.spreadOf(f); share >= least && pages >= fewest {
			of := fmt.Sprintf("its %d pages with ads", e.Coverage.Pages)
			if f.IsMeasured {
				of = "the pages that were measured"
			}
			return fmt.Sprintf("a finding is on %d of %s: %s", pages, of, inWords(func(code string) bool { return code == f.Code })), f.URL
		}
	}
	return "", ""
}

// siteMadeForAds is for a report that mostly names the site alone, so that the spend may be on any of its pages.
func (e *examination) siteMadeForAds() (detail, url string) {
	if share, _ := e.spendOn(func(p audit.Placement) bool { return p.State == audit.WholeSite }); share < mostOf {
		return "", ""
	}
	return e.spread(mostOf, fewestPages, func(f audit.Finding) bool {
		return f.Code == audit.ThinPage || f.Severity == audit.High && f.Code != audit.UnauthorizedSeller
	})
}

func (e *examination) spendOnFlaggedPages() (detail, url string) {
	share, dearest := e.spendOn(func(p audit.Placement) bool { return p.Severity.AtLeast(audit.Medium) })
	if share < someSpend {
		return "", ""
	}
	return fmt.Sprintf("%s of its spend is on pages with a finding: %s", percent(share), faultsOf(dearest)), dearest.URL
}

func (e *examination) widespreadFinding() (detail, url string) {
	return e.spread(somePages, 1, func(audit.Finding) bool { return true })
}

func (e *examination) sellerContradicted() (detail, url string) {
	detail, url = e.firstFinding(func(f audit.Finding) bool {
		return f.Code == audit.SellerIntermediary || f.Code == audit.SellerOtherOwner
	})
	if detail == "" {
		return "", ""
	}
	return "ads.txt, " + detail, url
}
