package audit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/pflag"

	"github.com/siterank/siterank/crawler/page"
)

// The sources of the rules for a page's layout.
const (
	betterAds = "the Better Ads Standards of the Coalition for Better Ads"
	mfaMarks  = "the marks of made-for-advertising sites (ANA, 4A's, WFA and ISBA, 2023)"
	ampDocs   = "Google's AMP documentation"
	// Ads that cannot be seen are no matter of degree, and a page that differs for paid visits has no published limit.
	ownRule = "siterank's own rule"
)

// Limits are the thresholds of those rules.
type Limits struct {
	MobileDensity, DesktopDensity float64
	AdShare, StickyShare          float64
	Refresh                       time.Duration
	// PaidRatio is how many times more ads a paid visit must get.
	PaidRatio float64
}

func defaultLimits() Limits {
	return Limits{MobileDensity: 0.3, DesktopDensity: 0.5, AdShare: 0.3, StickyShare: 0.3, Refresh: 30 * time.Second, PaidRatio: 1.5}
}

func (l *Limits) flags(f *pflag.FlagSet) {
	f.Float64Var(&l.MobileDensity, "max-mobile-density", l.MobileDensity, "ads may take this `share` of the content's height on a phone")
	f.Float64Var(&l.DesktopDensity, "max-desktop-density", l.DesktopDensity, "and this `share` on a desktop")
	f.Float64Var(&l.AdShare, "max-ad-share", l.AdShare, "ads should take less than this `share` of the content's area on a desktop")
	f.Float64Var(&l.StickyShare, "max-sticky-share", l.StickyShare, "a sticky ad may cover this `share` of the screen")
	f.DurationVar(&l.Refresh, "min-refresh", l.Refresh, "a slot may ask for a new ad after this time")
	f.Float64Var(&l.PaidRatio, "paid-ratio", l.PaidRatio, "a paid visit stands out from this many `times` the ads")
}

func (l *Limits) check() error {
	for _, share := range []float64{l.MobileDensity, l.DesktopDensity, l.AdShare, l.StickyShare} {
		if !(share >= 0 && share <= 1) {
			return fmt.Errorf("the share %v is out of range: give 30%% as 0.3", share)
		}
	}
	if l.Refresh < 0 || !(l.PaidRatio >= 1) {
		return errors.New("a threshold is out of range: min-refresh starts at 0s, and paid-ratio at 1")
	}
	return nil
}

// showing is a page on one screen, for one kind of visit.
type showing struct {
	*page.View
	isPhone, isPaid bool
}

func (s showing) String() string {
	where := "on a desktop"
	if s.isPhone {
		where = "on a phone"
	}
	if s.isPaid {
		where += ", as a paid visit"
	}
	return where
}

// showings leaves out a page whose slots are only guessed from their names. That is too little for a finding.
func (m *Measurement) showings() (all []showing) {
	for _, layout := range []*page.Layout{&m.Layout.Layout, m.Paid} {
		if layout != nil && layout.Problem == "" && (layout.Ads == nil || !isOnlyGuessed(layout.Ads)) {
			isPaid := layout == m.Paid
			all = append(all, showing{layout.Mobile, true, isPaid}, showing{layout.Desktop, false, isPaid})
		}
	}
	return all
}

// breach is the evidence that a rule is broken. Its zero value is none.
type breach struct {
	evidence, source string
	severity         Severity
}

// checkLayout makes one finding of each kind for a page, from the screen on which it is worst.
func (a *auditor) checkLayout(m Measurement) {
	limits := &a.options.Limits
	rules := []struct {
		code string
		test func(showing) breach
	}{
		{HighDensity, limits.density}, {FastRefresh, limits.refresh}, {LargeSticky, limits.sticky},
		{StackedSlots, stacked}, {HiddenSlot, hidden},
	}
	for _, rule := range rules {
		var worst breach
		for _, s := range m.showings() {
			if found := rule.test(s); !worst.severity.AtLeast(found.severity) {
				worst = found
				worst.evidence = s.String() + ", " + found.evidence
			}
		}
		a.flagBreach(rule.code, m.URL, worst)
	}
	a.flagBreach(MoreAdsWhenPaid, m.URL, limits.paidVisit(m))
}

func (a *auditor) flagBreach(code, url string, b breach) {
	if b.severity == "" {
		return
	}
	f := a.flag(code, url, a.rankAt(url), "%s (source: %s)", b.evidence, b.source)
	f.Severity, f.Source, f.IsMeasured = b.severity, b.source, true
	if code == HiddenSlot {
		f.Advice = adviceOnMeasuredHidden
	}
}

func (a *auditor) rankAt(url string) float64 {
	if number, found := a.Lookup(url); found {
		return a.Ranks[number]
	}
	return 0
}

func percent(share float64) string {
	return humanize.FtoaWithDigits(math.Round(1000*share)/10, 1) + "%"
}

func (l *Limits) density(s showing) breach {
	limit := l.DesktopDensity
	if s.isPhone {
		limit = l.MobileDensity
	}
	switch {
	case s.Density > limit:
		evidence := fmt.Sprintf("ads take %s of the content's height; the limit is %s", percent(s.Density), percent(limit))
		return breach{evidence, betterAds, Medium}
	case !s.isPhone && s.AdShare >= l.AdShare && s.AdShare > 0: // This is one mark among several, and no rule.
		evidence := fmt.Sprintf("ads take %s of the content's area; %s is a warning sign", percent(s.AdShare), percent(l.AdShare))
		return breach{evidence, mfaMarks, Low}
	}
	return breach{}
}

// Fastest returns the slot that refreshes most often, if any does.
func Fastest(v *page.View) (slot page.Slot, refreshes bool) {
	for _, s := range v.Slots {
		if s.RefreshSeconds != nil && (!refreshes || *s.RefreshSeconds < *slot.RefreshSeconds) {
			slot, refreshes = s, true
		}
	}
	return slot, refreshes
}

func (l *Limits) refresh(s showing) breach {
	const slack = 0.5 // A timer that is set just before a slot's first request makes that one gap a little shorter.
	slot, refreshes := Fastest(s.View)
	if !refreshes || *slot.RefreshSeconds >= l.Refresh.Seconds()-slack {
		return breach{}
	}
	evidence := fmt.Sprintf("slot %.80s asks for a new ad every %v s; the limit is %v s", slot.ID, *slot.RefreshSeconds, l.Refresh.Seconds())
	return breach{evidence, ampDocs, Medium}
}

func (l *Limits) sticky(s showing) breach {
	for _, slot := range s.Slots {
		share := min(slot.Width/s.Screen.Width, 1) * min(slot.Height/s.Screen.Height, 1)
		if slot.Sticky && slot.Visible && share > l.StickyShare {
			evidence := fmt.Sprintf("the sticky slot %.80s takes %s of the screen; the limit is %s", slot.ID, percent(share), percent(l.StickyShare))
			return breach{evidence, betterAds, Medium}
		}
	}
	return breach{}
}

func stacked(s showing) breach {
	for _, slot := range s.Slots {
		if slot.Covers != "" {
			return breach{fmt.Sprintf("slots %.80s and %.80s lie on top of each other, so only one can be seen", slot.Covers, slot.ID), ownRule, High}
		}
	}
	return breach{}
}

func hidden(s showing) breach {
	unseen := slices.DeleteFunc(slices.Clone(s.Slots), func(slot page.Slot) bool { return slot.Visible })
	if len(unseen) == 0 {
		return breach{}
	}
	evidence := fmt.Sprintf("the page asks for ads in %s that it never shows, such as %.80s: %s",
		english.Plural(len(unseen), "slot", ""), unseen[0].ID, unseen[0].HiddenBy)
	return breach{evidence, ownRule, High}
}

// paidVisit needs a clear difference, as a page may vary a little from one visit to the next.
func (l *Limits) paidVisit(m Measurement) breach {
	const fewestMore, leastDenser = 2, 0.1
	all := m.showings()
	if len(all) < 4 { // Both visits must have been measured, each on both screens.
		return breach{}
	}
	for i, usual := range all[:2] {
		paid := all[2+i]
		slots, paidSlots := len(usual.Slots), len(paid.Slots)
		hasMore := paidSlots >= slots+fewestMore && float64(paidSlots) >= l.PaidRatio*float64(slots)
		isDenser := paidSlots > slots && paid.Density >= usual.Density+leastDenser && paid.Density >= l.PaidRatio*usual.Density
		if hasMore || isDenser {
			evidence := fmt.Sprintf("%s, a paid visit gets %s at a density of %s, and any other %d at %s",
				usual, english.Plural(paidSlots, "slot", ""), percent(paid.Density), slots, percent(usual.Density))
			return breach{evidence, ownRule, High}
		}
	}
	return breach{}
}
