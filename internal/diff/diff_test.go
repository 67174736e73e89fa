package diff

import (
	"math"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
)

func sideOf(t *testing.T, site *page.Site) Side {
	t.Helper()
	r := run.FromSite(site, settings.Default())
	testenv.Check(t, r.Rerank(t.Context()))
	found, err := audit.Offline(t.Context(), r)
	testenv.Check(t, err)
	return Side{Run: r, Audit: found}
}

func TestTheLargestMoveComesFirst(t *testing.T) {
	d := Compare(sideOf(t, Synthetic(1, 100)), sideOf(t, Synthetic(2, 100)))
	for i := 1; i < 100; i++ {
		if math.Abs(d.Changed[i].Change()) > math.Abs(d.Changed[i-1].Change()) {
			t.Fatalf("%+v follows %+v", d.Changed[i], d.Changed[i-1])
		}
	}
}

func TestALinkThatWasBrokenBeforeIsNotNewlyBroken(t *testing.T) {
	before, after := Sketch("/ /old /new", "/old", "/new"), Sketch("/ /old /new", "/old", "/new")
	before.Pages[1].Status, after.Pages[1].Status, after.Pages[2].Status = 404, 404, 404
	if broken := Compare(sideOf(t, before), sideOf(t, after)).NewBroken; len(broken) != 1 || broken[0].URL != Origin+"/new" {
		t.Errorf("newly broken: %+v", broken)
	}
}

// withThinPage has a seller and a finding on /a.
func withThinPage() *page.Site {
	site := Sketch("/ /a", "/a /")
	site.Pages[1].Ads = &page.Ads{Networks: []string{"adsense"}, Slots: 5, Accounts: []page.Account{{System: "google.com", ID: "pub-1"}}}
	return site
}

func TestOnlyARunThatLookedCanTellThatAdsAreGone(t *testing.T) {
	changes := func(after Side) int {
		d := Compare(sideOf(t, withThinPage()), after)
		return len(d.Ads) + len(d.Sellers) + len(d.ResolvedFindings)
	}
	clean := sideOf(t, Sketch("/ /a", "/a /"))
	if got := changes(clean); got != 3 {
		t.Errorf("%d changes, want the ads, the seller and the finding", got)
	}
	clean.Settings.Crawl.SkipAds = true
	if got := changes(clean); got != 0 {
		t.Errorf("%d changes in a run without ads", got)
	}
	short := Sketch("/ /a")
	short.Skipped = []page.Skip{{URL: Origin + "/a", Reason: page.SkipMaxPages}}
	if got := changes(sideOf(t, short)); got != 0 {
		t.Errorf("%d changes on a page that was not fetched", got)
	}
}

func TestOnlySettingsThatMatterDrawAWarning(t *testing.T) {
	before, after := sideOf(t, withThinPage()), sideOf(t, withThinPage())
	after.Settings.Crawl.Concurrency, after.Settings.Solve.Damping = 1, 0.5
	if warnings := Compare(before, after).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], "damping") {
		t.Errorf("warnings %q", warnings)
	}
}
