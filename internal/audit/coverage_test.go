package audit

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
)

// ladder is a run of 20 pages, /1 to /20, whose ranks fall in that order. Some have these ads.
func ladder(ads map[int]page.Ads) *run.Run {
	const pages, rungs = 20, 210
	var lines []string
	var ranks []float64
	for place := 1; place <= pages; place++ {
		lines = append(lines, fmt.Sprintf("/%d /%d", place, place%pages+1))
		ranks = append(ranks, float64(pages+1-place)/rungs)
	}
	r := run.FromSite(Sketch(lines...), settings.Default())
	r.Ranks = ranks
	for place, found := range ads {
		if found.Networks == nil {
			found.Networks = []string{"adsense"}
		}
		r.Site.Pages[place-1].Ads = &found
	}
	return r
}

func offline(t *testing.T, r *run.Run) *Audit {
	t.Helper()
	found, err := Offline(t.Context(), r)
	testenv.Check(t, err)
	return found
}

func paths[T any](list []T, url func(T) string) string {
	var all []string
	for _, item := range list {
		all = append(all, strings.TrimPrefix(url(item), Origin))
	}
	return strings.Join(all, " ")
}

func TestTheBestPagesHaveMostRankForEachSlotAndNoFinding(t *testing.T) {
	r := ladder(map[int]page.Ads{1: {Slots: 4, Words: 900}, 2: {Slots: 1}, 3: {Slots: 2}, 4: {Slots: 1}, 20: {Slots: 1}})
	r.Site.Pages[3].Noindex = true
	if got := paths(offline(t, r).Coverage.Best, func(p AdPage) string { return p.URL }); got != "/2 /3 /1 /20" {
		t.Errorf("best pages %s", got)
	}
}

func TestTheLowestDecileIsTheTenthWithLeastRank(t *testing.T) {
	c := offline(t, ladder(map[int]page.Ads{1: {Slots: 1}, 18: {Slots: 2}, 19: {Slots: 4}, 20: {Slots: 8}})).Coverage
	if c.BottomSlots != 12 || c.Slots != 15 || c.Pages != 4 || math.Abs(c.Rank-26.0/210) > 1e-15 {
		t.Errorf("%d slots in the lowest decile; %+v", c.BottomSlots, c.Share)
	}
}

func TestNetworksComeByFallingRank(t *testing.T) {
	c := offline(t, ladder(map[int]page.Ads{1: {Networks: []string{"taboola"}}, 9: {}})).Coverage
	if got := paths(c.Networks, func(s Share) string { return s.Name }); got != "taboola adsense" {
		t.Errorf("networks %s", got)
	}
}

func TestAThinPageHasAtLeastTheSlotsAndFewerThanTheWords(t *testing.T) {
	found := offline(t, ladder(map[int]page.Ads{1: {Slots: 2, Words: 199}, 2: {Slots: 3, Words: 199}, 3: {Slots: 3, Words: 200}}))
	if got := paths(found.Findings, func(f Finding) string { return f.URL + ":" + f.Code }); got != "/2:"+ThinPage {
		t.Errorf("findings %s", got)
	}
}

func TestFindingsComeBySeverityAndThenByRank(t *testing.T) {
	r := ladder(map[int]page.Ads{1: {}, 2: {}, 3: {}, 4: {Slots: 3}})
	r.Site.Pages[0].Noindex, r.Site.Pages[1].Noindex = true, true
	r.Site.Pages[2].Status = 404
	if got := paths(offline(t, r).Findings, func(f Finding) string { return f.URL }); got != "/3 /4 /1 /2" {
		t.Errorf("findings on %s", got)
	}
}

func TestTheBestPagesGoByReaderRankAndAreOnesToRead(t *testing.T) {
	site := Sketch("/ /menu /story /loader /privacy /twin", "/menu", "/story", "/loader", "/privacy", "/twin")
	for _, p := range site.Pages[1:] {
		p.Kind, p.Ads = page.KindContent, &page.Ads{Networks: []string{"adsense"}, Slots: 2}
	}
	site.Pages[0].Kind, site.Pages[1].Kind, site.Pages[4].Kind = page.KindListing, page.KindListing, page.KindUtility
	site.Pages[0].Links[1].ContentPlace, site.Pages[0].Links[2].ContentPlace = 1, 2
	site.Pages[3].Ads.Slots, site.Pages[5].Canonical = 0, Origin+"/menu"
	r := run.FromSite(site, settings.Default())
	testenv.Check(t, r.Rerank(t.Context()))
	if got := paths(offline(t, r).Coverage.Best, func(p AdPage) string { return p.URL }); got != "/story /loader /menu" {
		t.Errorf("best pages %s", got)
	}
}
