package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/text/tabular"
)

func (a *app) explainCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "explain SOURCE PAGE",
		Short:   "Show where a page's rank comes from, and the shortest way to it",
		Example: "  siterank explain latest /about/\n  siterank explain links.tsv B --format json",
		Args:    takes("a graph file or a run", "a page"),
	}
	n := a.addAnalysisFlags(command)
	command.RunE = func(_ *cobra.Command, args []string) error {
		s, err := n.ranked(args[0])
		if err != nil {
			return err
		}
		page, err := s.Find(args[1])
		if err != nil {
			return err
		}
		return printExplanation(n.output, s.Explain(page))
	}
	return command
}

type contribution = analysis.Contribution

func printExplanation(o *output, e *analysis.Explanation) error {
	shown := top.First(run.Only(o.shown, e.Links, func(c contribution) string { return c.From }), o.rows())
	isShown := map[string]bool{}
	for _, link := range shown {
		isShown[link.From] = true
	}
	others := contribution{From: fmt.Sprintf("(%s)", count(len(e.Links)-len(shown), "other page"))}
	for _, link := range e.Links {
		if !isShown[link.From] {
			others.Amount += link.Amount
		}
	}
	if o.format == formatJSON {
		e.Links = shown
		return tabular.WriteJSON(o, struct {
			*analysis.Explanation
			Others float64 `json:"other_links,omitempty"`
		}{e, others.Amount})
	}
	rows := slices.Clone(shown)
	if len(shown) < len(e.Links) {
		rows = append(rows, others)
	}
	rows = append(rows, contribution{From: "(teleport)", Amount: e.Teleport})
	from := tabular.Text("from", func(c contribution) string { return c.From })
	if o.format == formatCSV {
		return tabular.WriteCSV(o, []tabular.Column[contribution]{
			from, tabular.Float("amount", func(c contribution) float64 { return c.Amount }),
			tabular.Text("anchor", func(c contribution) string { return c.Anchor }),
		}, rows)
	}
	err := tabular.WriteText(o, []tabular.Column[contribution]{
		tabular.Figure("amount", func(c contribution) string { return share(c.Amount) }),
		tabular.Figure("part", func(c contribution) string { return percent(c.Amount / max(e.Rank, 1e-300)) }),
		from, tabular.Text("anchor", func(c contribution) string { return shorten(c.Anchor, 40) }),
	}, rows)
	fmt.Fprintln(o)
	o.fact("Page", "%s", e.URL)
	o.fact("Rank", "%s", share(e.Rank))
	if e.FoldedInto != "" {
		o.fact("Folded", "it passes all its rank to its canonical page, %s", e.FoldedInto)
		return err
	}
	if len(e.Path) == 0 {
		o.fact("Path", "none from the start page")
		return err
	}
	o.fact("Path", "%s from %s", count(len(e.Path)-1, "click"), e.Path[0])
	for _, step := range e.Path[1:] {
		o.fact("", "→ %s", step)
	}
	return err
}
