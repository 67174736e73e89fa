package main

import (
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/text/tabular"
)

func totalColumns(name string) []tabular.Column[audit.Total] {
	return []tabular.Column[audit.Total]{
		tabular.Text(name, func(t audit.Total) string { return t.Name }),
		tabular.Int("placements", func(t audit.Total) int { return t.Placements }),
		tabular.Figure("impressions", func(t audit.Total) string { return humanize.Comma(t.Impressions) }),
		tabular.Figure("cost", func(t audit.Total) string { return money(t.Cost, "") }),
	}
}

// money puts a sign before the amount, and a code after it.
func money(cost float64, currency string) string {
	amount := humanize.FormatFloat("#,###.##", cost)
	if utf8.RuneCountInString(currency) <= 1 {
		return currency + amount
	}
	return amount + " " + currency
}

// measure is what a report counts its placements in: their cost, or else their impressions, or else their rows.
func measure(s *audit.Spend, t audit.Total) (text string, value float64) {
	switch {
	case s.Columns.Cost != "":
		return money(t.Cost, s.Currency), t.Cost
	case s.Columns.Impressions != "":
		return count(int(t.Impressions), "impression"), float64(t.Impressions)
	}
	return count(t.Placements, "row"), float64(t.Placements)
}

// printMoney opens an audit that has a placement report.
func printMoney(o *output, s *audit.Spend) error {
	if s == nil {
		return nil
	}
	all, whole := measure(s, s.Total)
	part := func(t audit.Total) string {
		text, value := measure(s, t)
		return fmt.Sprintf("%s (%s)", text, percent(value/cmp.Or(whole, 1)))
	}
	o.fact("Cost", "%s in %s", all, count(s.Total.Placements, "placement"))
	o.fact("Flagged", "%s on pages with a finding; %s where that is medium or high", part(s.WithFinding), part(s.AtRisk))
	if s.NotJudged.Placements > 0 {
		o.fact("Not judged", "%s on other sites, or on no page that could be told", part(s.NotJudged))
	}
	o.fact("Read", "%s", describeColumns(s))
	err := section(o, "What to do; a placement may be under several findings", []tabular.Column[audit.Action]{
		tabular.Figure("at stake", func(a audit.Action) string {
			text, _ := measure(s, a.Total)
			return text
		}),
		tabular.Text("severity", func(a audit.Action) string { return string(a.Severity) }),
		tabular.Text("finding", func(a audit.Action) string { return a.Name }),
		tabular.Text("advice", func(a audit.Action) string { return a.Advice }),
	}, s.Actions)
	fmt.Fprintln(o)
	return err
}

func describeColumns(s *audit.Spend) string {
	if s.Columns.URL == "" {
		return "as a list of addresses"
	}
	text := fmt.Sprintf("with the address in %q", s.Columns.URL)
	if s.Columns.Impressions != "" {
		text += fmt.Sprintf(", impressions in %q", s.Columns.Impressions)
	}
	if s.Columns.Cost != "" {
		text += fmt.Sprintf(", cost in %q", s.Columns.Cost)
	}
	return text
}
