package sites

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
)

// Judge gives a site its state, its advice and its money at risk, from its audit.
func Judge(s Site, r *run.Run, found *audit.Audit) Site {
	e := &examination{Run: r, Audit: found, unit: unitOf(s.Money)}
	e.whole = e.unit(s.Money)
	s.Findings = shortened(found.Findings)
	s.Evidence = &Evidence{
		Run: r.ID, Pages: len(r.Site.Pages), Complete: r.Site.Complete(), Flagged: e.flaggedPages(),
		Notes: slices.Concat(r.Summary.Warnings, found.Notes),
	}
	if found.Spend != nil {
		s.CostAtRisk, s.ImpressionsAtRisk = found.Spend.AtRisk.Cost, found.Spend.AtRisk.Impressions
	}
	if state, reason := e.whyUnseen(); state != "" {
		return Unaudited(s, state, reason)
	}
	s.State, s.Advice, s.Grounds = Audited, Keep, e.grounds()
	if len(s.Grounds) > 0 {
		s.Advice, s.Reason = s.Grounds[0].Advice, s.Grounds[0].Detail
	}
	if s.Advice == Exclude {
		s.CostAtRisk, s.ImpressionsAtRisk = s.Cost, s.Impressions
	}
	return s
}

// examination is one site's audit, as the rules look at it.
type examination struct {
	*run.Run
	*audit.Audit
	// unit weighs rows, and whole is the weight of all the site's.
	unit  func(Money) float64
	whole float64
}

// unitOf weighs by cost, or else by impressions, or else by rows.
func unitOf(all Money) func(Money) float64 {
	switch {
	case all.Cost > 0:
		return func(m Money) float64 { return m.Cost }
	case all.Impressions > 0:
		return func(m Money) float64 { return float64(m.Impressions) }
	}
	return func(m Money) float64 { return float64(m.Rows) }
}

// spendOn returns the share of the site's spend on some placements, and the dearest of them.
func (e *examination) spendOn(counts func(audit.Placement) bool) (share float64, dearest audit.Placement) {
	for _, p := range e.Placements { // They come by cost.
		if !counts(p) {
			continue
		}
		share += e.unit(moneyOf(placements.Row{Impressions: p.Impressions, Cost: p.Cost})) / e.whole
		if dearest.URL == "" {
			dearest = p
		}
	}
	return share, dearest
}

// whyUnseen returns a state other than audited for a site of which too little was seen to advise on.
func (e *examination) whyUnseen() (State, string) {
	const fewestPagesInTime = 20
	stateFor := map[page.Reason]State{page.SkipRobots: Robots, page.SkipBlocked: Blocked, page.SkipOutage: Unreachable}
	skipped := func(reason page.Reason) bool {
		return slices.ContainsFunc(e.Site.Skipped, func(s page.Skip) bool { return s.Reason == reason })
	}
	hindered, first := e.spendOn(func(p audit.Placement) bool { return p.Obstacle != "" })
	switch {
	case skipped(page.SkipBlocked):
		return Blocked, fmt.Sprintf("it blocked the crawl, which got %s", english.Plural(len(e.Site.Pages), "page", ""))
	case skipped(page.SkipOutage):
		return Unreachable, "it stopped answering part way"
	case hindered > 0.5:
		return stateFor[first.Obstacle], fmt.Sprintf("most of the paid pages could not be fetched, such as %s: %s", first.URL, first.Reason)
	case skipped(page.SkipInterrupted) && len(e.Site.Pages) < fewestPagesInTime:
		return Unreachable, fmt.Sprintf("it gave only %s within --site-timeout", english.Plural(len(e.Site.Pages), "page", ""))
	case e.IsJavaScriptShell() && !slices.ContainsFunc(e.Findings, isSerious):
		return NotAudited, "scripts make its pages: use --render"
	}
	return "", ""
}

func isSerious(f audit.Finding) bool { return f.Severity.AtLeast(audit.Medium) }

// flaggedPages lists the paid pages with a serious finding. Where the report names only the site, it lists all such pages.
func (e *examination) flaggedPages() (pages []FlaggedPage) {
	places := map[string]int{}
	add := func(url string, cost float64, codes ...string) {
		if _, isKnown := places[url]; !isKnown {
			places[url], pages = len(pages), append(pages, FlaggedPage{URL: url})
		}
		p := &pages[places[url]]
		p.Cost = audit.RoundMoney(p.Cost + cost)
		p.Findings = slices.Compact(slices.Sorted(slices.Values(slices.Concat(p.Findings, codes))))
	}
	for _, p := range e.Placements {
		if p.Severity.AtLeast(audit.Medium) {
			add(cmp.Or(p.Page, p.URL), *cmp.Or(p.Cost, new(0.0)), p.Findings...)
		}
	}
	if !slices.ContainsFunc(e.Placements, func(p audit.Placement) bool { return p.State == audit.WholeSite }) {
		return pages
	}
	for _, f := range e.Findings {
		if isSerious(f) && speaksOfTheSite(f) {
			for _, url := range urlsOf(f) {
				add(url, 0, f.Code)
			}
		}
	}
	return pages
}

func urlsOf(f audit.Finding) []string {
	if len(f.URLs) > 0 {
		return f.URLs
	}
	return []string{f.URL}
}

// shortened keeps a campaign small. The site's own run has all its findings.
func shortened(findings []audit.Finding) []audit.Finding {
	const mostFindings, mostURLs = 100, 20
	kept := append([]audit.Finding{}, top.First(findings, mostFindings)...)
	for i := range kept {
		kept[i].URLs = top.First(kept[i].URLs, mostURLs)
	}
	return kept
}
