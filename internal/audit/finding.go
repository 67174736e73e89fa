package audit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/siterank/siterank/internal/numeric/top"
)

// Severity is "low", "medium" or "high".
type Severity string

// The severities.
const (
	Low    Severity = "low"
	Medium Severity = "medium"
	High   Severity = "high"
)

func (s Severity) level() int { return slices.Index([]Severity{Low, Medium, High}, s) }

// AtLeast reports whether s is as severe as the other.
func (s Severity) AtLeast(other Severity) bool { return s.level() >= other.level() }

func (s *Severity) String() string { return string(*s) }

// Type names the flag's kind of value.
func (s *Severity) Type() string { return "severity" }

// Set reads a severity, also by the names that loggers use.
func (s *Severity) Set(text string) error {
	*s = cmp.Or(map[string]Severity{"info": Low, "warning": Medium, "error": High, "critical": High}[text], Severity(text))
	if s.level() < 0 {
		return errors.New("use low, medium or high")
	}
	return nil
}

// The codes of findings. They never change.
const (
	UnauthorizedSeller = "unauthorized-seller"
	SpendUnlinked      = "spend-on-unlinked-page"
	SpendMissing       = "spend-on-missing-page"
	HiddenSlot         = "hidden-slot"
	LinkFarm           = "ads-on-link-farm"
	ThinPage           = "ad-heavy-thin-page"
	ErrorPage          = "ads-on-error-page"
	HighSpamMass       = "ads-on-high-spam-mass"
	Unreached          = "ads-on-unlinked-page"
	SellerIntermediary = "direct-seller-is-intermediary"
	SellerOtherOwner   = "direct-seller-has-other-owner"
	SellerUnlisted     = "seller-not-in-sellers-json"
	NoindexPage        = "ads-on-noindex-page"
	AdsTxtFault        = "ads-txt-fault"
	AdsTxtMissing      = "ads-txt-missing"
	HighDensity        = "high-ad-density"
	FastRefresh        = "fast-refresh"
	LargeSticky        = "large-sticky-ad"
	StackedSlots       = "stacked-slots"
	MoreAdsWhenPaid    = "more-ads-for-paid-visits"
	SideSubdomain      = "paid-pages-on-side-subdomain"
	HeavyPaidPage      = "more-ads-on-paid-pages"
)

func severityOf(code string) Severity {
	switch code {
	case UnauthorizedSeller, SpendUnlinked, SpendMissing, LinkFarm, SideSubdomain:
		return High
	case HiddenSlot, SellerUnlisted, NoindexPage, AdsTxtFault, AdsTxtMissing:
		return Low
	}
	return Medium
}

// Finding is evidence, not a verdict of fraud.
type Finding struct {
	Code     string   `json:"code"`
	Severity Severity `json:"severity"`
	URL      string   `json:"url"`
	Detail   string   `json:"detail"`
	// Rank is that of all the pages concerned.
	Rank float64 `json:"rank"`
	// Subject is what the finding is about, and stays the same from run to run.
	Subject string `json:"subject"`
	// URLs are the pages concerned, best first, where there are several, and PageCount is their number.
	// A finding about a seller or a farm lists only the first 100.
	URLs      []string `json:"urls,omitempty"`
	PageCount int      `json:"page_count,omitempty"`
	// Advice says what to do about it.
	Advice string `json:"advice,omitempty"`
	// Cost is what the placement report spent on the pages concerned, if anything.
	Cost float64 `json:"cost,omitempty"`
	// IsMeasured is set if only a measurement in the browser shows it. Source names the rule that it breaks.
	IsMeasured bool   `json:"measured,omitempty"`
	Source     string `json:"source,omitempty"`

	// pages are all that it concerns, until the audit is done.
	pages []string
}

// flag adds a finding about a URL. The pointer is valid until the next one.
func (a *auditor) flag(code, url string, rank float64, format string, args ...any) *Finding {
	a.Findings = append(a.Findings, Finding{
		Code: code, Severity: severityOf(code), URL: url, Detail: fmt.Sprintf(format, args...), Rank: rank, Subject: url,
		Advice: adviceOn[code], pages: []string{url},
	})
	return &a.Findings[len(a.Findings)-1]
}

// concern makes a finding cover several pages: ranked ones, and after them any that no link reaches.
func (a *auditor) concern(f *Finding, subject string, pages []int, unranked ...string) {
	const mostListed = 100
	f.Subject, f.Rank, f.PageCount, f.pages = subject, a.rankOf(pages), len(pages)+len(unranked), nil
	for _, page := range a.byRank(pages) {
		f.pages = append(f.pages, a.Graph.Names[page])
	}
	f.pages = append(f.pages, unranked...)
	f.URLs = top.First(f.pages, mostListed)
	f.URL = cmp.Or(f.URL, f.URLs[0])
}

func (a *auditor) rankOf(pages []int) float64 { return sumAt(a.Ranks, pages) }

func sumAt(ranks []float64, pages []int) (sum float64) {
	for _, page := range pages {
		sum += ranks[page]
	}
	return sum
}

func (a *auditor) byRank(pages []int) []int {
	return slices.SortedStableFunc(slices.Values(pages), func(x, y int) int { return cmp.Compare(a.Ranks[y], a.Ranks[x]) })
}

func (a *auditor) sortFindings() {
	slices.SortStableFunc(a.Findings, func(x, y Finding) int {
		return cmp.Or(y.Severity.level()-x.Severity.level(), cmp.Compare(y.Cost, x.Cost), cmp.Compare(y.Rank, x.Rank))
	})
}
