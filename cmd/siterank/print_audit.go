package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/text/tabular"
)

func (a *app) printAudit(o *output, r audit.Report) error {
	r.Keep(o.shown)
	if !r.Complete {
		a.note("note", "the crawl is incomplete, so the audit covers only the pages that it fetched")
	}
	if a.note("note", r.Notes...); o.format == formatTable {
		return errors.Join(printAuditTables(o, r), a.printCaveats(o, &r.Summary))
	}
	if r.Spend != nil {
		a.note("note", "the placement report was read "+describeColumns(r.Spend))
	}
	r.Pages = top.First(r.Pages, o.rows())
	if o.format == formatJSON {
		return errors.Join(tabular.WriteJSON(o, r), a.printCaveats(o, &r.Summary))
	}
	codes := map[string][]string{}
	for _, f := range r.Findings {
		for _, url := range slices.Compact(append([]string{f.URL}, f.URLs...)) {
			codes[url] = append(codes[url], f.Code)
		}
	}
	columns := append(csvColumns(r.Ranking),
		tabular.Text("ads", func(p ranking.Page) string { return p.Ads.State }),
		tabular.Text("networks", func(p ranking.Page) string { return strings.Join(p.Ads.Networks, " ") }),
		tabular.Int("slots", func(p ranking.Page) int { return p.Ads.Slots }),
		tabular.Text("findings", func(p ranking.Page) string { return strings.Join(codes[p.URL], " ") }))
	columns = append(columns, kindColumns(r.Ranking)...)
	columns = append(columns, tabular.Figure("reader_rank", func(p ranking.Page) string { return optional(p.ReaderRank, exactly) }))
	return errors.Join(tabular.WriteCSV(o, columns, r.Pages), a.printCaveats(o, &r.Summary))
}

var findingColumns = []tabular.Column[audit.Finding]{
	tabular.Text("severity", func(f audit.Finding) string { return string(f.Severity) }),
	tabular.Text("code", func(f audit.Finding) string { return f.Code }),
	tabular.Figure("rank", func(f audit.Finding) string { return percent(f.Rank) }),
	tabular.Text("page", func(f audit.Finding) string { return f.URL }),
	tabular.Text("evidence", func(f audit.Finding) string { return f.Detail }),
}

var adPageColumns = []tabular.Column[audit.AdPage]{
	tabular.Figure("reader rank", func(p audit.AdPage) string { return optional(p.ReaderRank, share) }),
	tabular.Figure("rank", func(p audit.AdPage) string { return share(p.Rank) }),
	tabular.Figure("slots", func(p audit.AdPage) string {
		if p.Slots == 0 {
			return "unknown"
		}
		return strconv.Itoa(p.Slots)
	}),
	tabular.Text("networks", func(p audit.AdPage) string { return strings.Join(p.Networks, ", ") }),
	tabular.Text("page", func(p audit.AdPage) string { return p.URL }),
}

func optional(value *float64, format func(float64) string) string {
	if value == nil {
		return ""
	}
	return format(*value)
}

var sellerColumns = []tabular.Column[audit.Seller]{
	tabular.Text("system", func(s audit.Seller) string { return s.System }),
	tabular.Text("account", func(s audit.Seller) string { return s.ID }),
	tabular.Int("pages", func(s audit.Seller) int { return s.Pages }),
	tabular.Text("in ads.txt", func(s audit.Seller) string {
		if s.Authorized == nil {
			return "cannot be checked"
		}
		return map[bool]string{true: "yes", false: "NO"}[*s.Authorized]
	}),
}

func reach(chance *float64) string {
	if chance == nil {
		return "n/a"
	}
	return percent(*chance)
}

func shareColumns(name string) []tabular.Column[audit.Share] {
	return []tabular.Column[audit.Share]{
		tabular.Text(name, func(s audit.Share) string { return s.Name }),
		tabular.Int("pages", func(s audit.Share) int { return s.Pages }),
		tabular.Int("slots", func(s audit.Share) int { return s.Slots }),
		tabular.Figure("rank", func(s audit.Share) string { return percent(s.Rank) }),
	}
}

func printAuditTables(o *output, r audit.Report) error {
	c, rows := r.Coverage, o.rows()
	moneyErr := printMoney(o, r.Spend)
	o.fact("Ads", "on %d of %s, which hold %s of the rank; %s", c.Pages, count(r.PageCount, "page"), percent(c.Rank), count(c.Slots, "slot"))
	o.fact("Reach", "%s of visitors from the home page meet an ad (a model, not traffic)", reach(c.Reach))
	o.fact("Findings", "%d, each of them evidence and not a verdict", len(r.Findings))
	withReach := append(shareColumns("network"), tabular.Figure("reach", func(s audit.Share) string { return reach(s.Reach) }))
	err := errors.Join(
		moneyErr,
		section(o, "Findings", findingColumns, top.First(r.Findings, rows)),
		section(o, "Measured in the browser, with each slot at its smallest size", layoutColumns, layoutRows(top.First(r.Layouts, rows))),
		section(o, "Ads by network", withReach, top.First(c.Networks, rows)),
		section(o, "Ads by section", shareColumns("section"), top.First(c.Sections, rows)),
		section(o, "Best pages for a placement: most reader rank for each slot", adPageColumns, top.First(c.Best, rows/2)),
		section(o, "Ads on pages that no link reaches", adPageColumns[2:], top.First(c.Unreached, rows)),
		section(o, "Seller accounts", sellerColumns, top.First(r.Sellers, rows)),
		printCampaigns(o, r.Campaigns))
	if r.Spend != nil {
		used := slices.DeleteFunc(slices.Clone(r.Spend.ByDecile), func(t audit.Total) bool { return t.Placements == 0 })
		err = errors.Join(err, section(o, "Your placements", totalColumns("state"), r.Spend.ByState),
			section(o, "Your ranked placements; decile 1 is the top tenth of pages", totalColumns("decile"), used))
	}
	printSummary(o, r.Ranking)
	printUnseen(o, r)
	return err
}

var sightingColumns = []tabular.Column[audit.Sighting]{
	tabular.Figure("rank", func(s audit.Sighting) string { return share(s.Rank) }),
	tabular.Text("as", func(s audit.Sighting) string { return s.Kind }),
	tabular.Text("page", func(s audit.Sighting) string { return s.URL }),
}

func printCampaigns(o *output, campaigns []audit.Campaign) (err error) {
	for _, c := range campaigns {
		if len(c.Sightings) == 0 {
			fmt.Fprintf(o, "\n%s: no ad on any page, though a network may still serve its ads\n", c.Domain)
		}
		ads := fmt.Sprintf("%s: on %s with %s of the rank; reach %s", c.Domain, count(len(c.Sightings), "page"), percent(c.Rank), reach(c.Reach))
		links := fmt.Sprintf("%s: plain links on %s, which are not counted as ads", c.Domain, count(len(c.PlainLinks), "page"))
		err = errors.Join(err,
			section(o, ads, sightingColumns, top.First(c.Sightings, o.rows()/2)),
			section(o, links, sightingColumns, top.First(c.PlainLinks, o.rows()/2)))
	}
	return err
}
