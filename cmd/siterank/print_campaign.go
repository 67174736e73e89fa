package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/text/tabular"
)

func adviceOrState(s sites.Site) string {
	if s.State == sites.Audited {
		return string(s.Advice)
	}
	return fmt.Sprintf("%s (%s)", s.Advice, s.State)
}

func runOf(s sites.Site) string {
	if s.Evidence == nil || s.Run == 0 {
		return ""
	}
	return strconv.FormatInt(s.Run, 10)
}

var siteCSVColumns = []tabular.Column[sites.Site]{
	tabular.Text("site", func(s sites.Site) string { return s.Name }),
	tabular.Text("state", func(s sites.Site) string { return string(s.State) }),
	tabular.Text("advice", func(s sites.Site) string { return string(s.Advice) }),
	tabular.Int("impressions", func(s sites.Site) int { return int(s.Impressions) }),
	tabular.Figure("cost", func(s sites.Site) string { return strconv.FormatFloat(s.Cost, 'f', -1, 64) }),
	tabular.Figure("cost_at_risk", func(s sites.Site) string { return strconv.FormatFloat(s.CostAtRisk, 'f', -1, 64) }),
	tabular.Figure("run", runOf),
	tabular.Text("reason", func(s sites.Site) string { return s.Reason }),
}

func printCampaign(o *output, r *sites.Result) error {
	shown := *r
	shown.Sites = top.First(r.Sites, o.rows())
	switch o.format {
	case formatJSON:
		return shown.WriteJSON(o)
	case formatCSV:
		return tabular.WriteCSV(o, siteCSVColumns, shown.Sites)
	}
	unit := &audit.Spend{Columns: r.Columns, Currency: r.Currency}
	spent := func(m sites.Money) (string, float64) {
		return measure(unit, audit.Total{Placements: m.Rows, Impressions: m.Impressions, Cost: m.Cost})
	}
	atRisk := func(m sites.Money) (string, float64) {
		if r.Columns.Cost == "" && r.Columns.Impressions == "" {
			return "", 0
		}
		return measure(unit, audit.Total{Impressions: m.ImpressionsAtRisk, Cost: m.CostAtRisk})
	}
	all, whole := spent(r.Total)
	part := func(text string, value float64) string {
		return fmt.Sprintf("%s (%s)", text, percent(value/cmp.Or(whole, 1)))
	}
	o.fact("Cost", "%s on %s", all, count(len(r.Sites), "site"))
	if text, value := atRisk(r.Total); text != "" {
		o.fact("At risk", "%s", part(text, value))
	}
	for _, advice := range []sites.Advice{sites.Exclude, sites.Review, sites.Keep, sites.Unknown} {
		tally := r.ByAdvice[advice]
		o.fact(strings.ToUpper(string(advice[:1]))+string(advice[1:]), "%s, with %s", count(tally.Sites, "site"), part(spent(tally.Money)))
	}
	figure := func(name string, of func(sites.Money) (string, float64)) tabular.Column[sites.Site] {
		return tabular.Figure(name, func(s sites.Site) string {
			text, _ := of(s.Money)
			return text
		})
	}
	err := errors.Join(
		section(o, "Sites, by cost at risk", []tabular.Column[sites.Site]{
			figure("at risk", atRisk), figure("cost", spent), tabular.Text("advice", adviceOrState),
			tabular.Text("site", func(s sites.Site) string { return shorten(s.Name, 40) }),
			tabular.Figure("run", runOf), tabular.Text("why", func(s sites.Site) string { return s.Reason }),
		}, shown.Sites),
		section(o, "Related sites, which changes no advice", []tabular.Column[sites.Relation]{
			tabular.Text("sites", func(r sites.Relation) string { return shorten(strings.Join(r.Sites, ", "), 80) }),
			tabular.Text("share", sites.Relation.Shared),
		}, top.First(r.Related, o.rows()/2)))
	fmt.Fprintln(o)
	if hidden := len(r.Sites) - len(shown.Sites); hidden > 0 {
		o.fact("Not shown", "%s: --top 0 shows all", count(hidden, "site"))
	}
	o.fact("Read", "%s", describeColumns(unit))
	if r.Campaign != 0 {
		o.fact("Campaign", "%d; 'siterank report RUN' shows a site's whole audit", r.Campaign)
	}
	return err
}
