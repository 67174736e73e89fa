// Package diff tells what changed between two runs.
package diff

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
)

// Diff is the change from one run to another. Pages are in falling order of rank.
type Diff struct {
	Before   int64    `json:"before"`
	After    int64    `json:"after"`
	Warnings []string `json:"warnings"`

	Added   []string `json:"added"`
	Removed []string `json:"removed"`
	// Unconfirmed are the pages that a later run lacks, where it stopped short or met an outage.
	Unconfirmed []string `json:"unconfirmed"`
	// Changed are the pages of both runs whose rank moved, the largest move first.
	Changed []ranking.Mover `json:"changed"`

	NewBroken []ranking.Broken `json:"new_broken"`
	Ads       []AdChange       `json:"ads"`
	Sellers   []SellerChange   `json:"sellers"`
	Campaigns []CampaignLoss   `json:"campaigns_gone"`

	NewFindings      []audit.Finding `json:"new_findings"`
	ResolvedFindings []audit.Finding `json:"resolved_findings"`
}

// Side is a run and its audit.
type Side struct {
	*run.Run
	Audit *audit.Audit
}

// Compare returns the change from before to after.
func Compare(before, after Side) *Diff {
	d := &Diff{
		Before: before.ID, After: after.ID, Warnings: warnings(before, after), Added: []string{}, Removed: []string{}, Unconfirmed: []string{},
		Changed: []ranking.Mover{}, NewBroken: []ranking.Broken{}, Ads: []AdChange{},
	}
	earlier := make(map[string]int, len(before.Ranks))
	for number, url := range before.Graph.Names {
		earlier[url] = number
	}
	unseen := map[string]bool{} // pages of which the later run cannot tell
	noise, now := 1e-12+bound(before)+bound(after), ranking.Of(after.Run)
	for _, b := range now.Broken {
		if number, was := earlier[b.URL]; !was || !before.Site.Pages[number].Broken() {
			d.NewBroken = append(d.NewBroken, b)
		}
	}
	for _, p := range now.Pages {
		number, was := earlier[p.URL]
		if delete(earlier, p.URL); !was {
			d.Added = append(d.Added, p.URL)
			continue
		}
		if mover := (ranking.Mover{URL: p.URL, RankBefore: before.Ranks[number], Rank: p.Rank}); math.Abs(mover.Change()) > noise {
			d.Changed = append(d.Changed, mover)
		}
		if then, later := before.Site.Pages[number], after.Site.Pages[p.Number]; later.Unavailable() {
			unseen[p.URL] = true
		} else if !then.Unavailable() && before.LookedForAds() && after.LookedForAds() {
			d.compareAds(p.URL, then.Ads, later.Ads)
		}
	}
	slices.SortStableFunc(d.Changed, func(a, b ranking.Mover) int { return cmp.Compare(math.Abs(b.Change()), math.Abs(a.Change())) })
	gone := &d.Removed
	if stoppedShort(after.Site) || HadOutage(before.Site, after.Site) {
		gone = &d.Unconfirmed
	}
	for _, number := range slices.SortedFunc(maps.Values(earlier), func(a, b int) int { return cmp.Or(cmp.Compare(before.Ranks[b], before.Ranks[a]), a-b) }) {
		*gone = append(*gone, before.Graph.Names[number])
	}
	for _, url := range d.Unconfirmed {
		unseen[url] = true
	}
	d.compareAudits(before, after, unseen)
	return d
}

func bound(s Side) float64 {
	if s.Summary.Solver.ErrorBound == nil {
		return s.Summary.Solver.Tolerance
	}
	return *s.Summary.Solver.ErrorBound
}

// HadOutage reports that the later run was kept from something that the earlier
// one had: by a block, or because a page with links was unavailable.
func HadOutage(before, after *page.Site) bool {
	keptBefore := map[string]bool{}
	for _, skip := range before.Skipped {
		keptBefore[skip.URL] = skip.Reason.Hinders()
	}
	if slices.ContainsFunc(after.Skipped, func(skip page.Skip) bool { return skip.Reason.Hinders() && !keptBefore[skip.URL] }) {
		return true
	}
	down := map[string]bool{}
	for _, p := range after.Pages {
		if p.Unavailable() {
			down[p.URL] = true
		}
	}
	return slices.ContainsFunc(before.Pages, func(p *page.Page) bool { return down[p.URL] && (p.Packed != nil || len(p.Links) > 0) })
}

// stoppedShort reports that pages outside any trap were left unfetched.
func stoppedShort(site *page.Site) bool {
	return slices.ContainsFunc(site.Skipped, func(skip page.Skip) bool {
		return skip.Reason == page.SkipMaxPages || skip.Reason == page.SkipMaxDepth || skip.Reason == page.SkipInterrupted
	})
}

// harmless are the settings that change neither the pages nor their ranks.
var harmless = []string{"concurrency", "rate", "method", "max-memory", "max-iterations", "tolerance", "no-validate"}

func warnings(before, after Side) []string {
	list := []string{}
	for _, side := range []Side{before, after} {
		if !side.Site.Complete() {
			list = append(list, fmt.Sprintf("run %d is incomplete: a page that it lacks may only not have been fetched, and all its ranks shift", side.ID))
		}
		if !side.LookedForAds() {
			list = append(list, fmt.Sprintf("nobody looked for ads in run %d, so ads, sellers and campaigns are not compared", side.ID))
		}
	}
	if HadOutage(before.Site, after.Site) {
		list = append(list, fmt.Sprintf("some pages were blocked or unavailable in run %d, so it may only have missed the pages behind them", after.ID))
	}
	if from, to := before.Graph.Names[0], after.Graph.Names[0]; from != to {
		list = append(list, fmt.Sprintf("the runs start at different pages: %s and %s", from, to))
	}
	was, now := before.Settings.Values(), after.Settings.Values()
	for _, name := range slices.Sorted(maps.Keys(now)) {
		// The default User-Agent changes with each release.
		isOwnAgent := name == "user-agent" && strings.HasPrefix(was[name][0], "siterank/") && strings.HasPrefix(now[name][0], "siterank/")
		if !slices.Equal(was[name], now[name]) && !slices.Contains(harmless, name) && !isOwnAgent {
			list = append(list, fmt.Sprintf("the runs' settings differ: %s was %.80q and is %.80q", name, strings.Join(was[name], ","), strings.Join(now[name], ",")))
		}
	}
	return list
}

// Keep leaves only some pages in the lists of pages that came, went or moved.
func (d *Diff) Keep(shown run.Shown) {
	d.Added, d.Removed, d.Unconfirmed = shown.URLs(d.Added), shown.URLs(d.Removed), shown.URLs(d.Unconfirmed)
	d.Changed = run.Only(shown, d.Changed, func(m ranking.Mover) string { return m.URL })
	d.Ads = run.Only(shown, d.Ads, func(c AdChange) string { return c.URL })
}
