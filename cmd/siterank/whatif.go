package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/text/tabular"
)

func (a *app) whatifCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "whatif SOURCE",
		Short: "Show the exact ranks after adding or removing links, or deleting pages",
		Example: `  siterank whatif latest --add '/ /contact/' --delete /tag/tides/
  siterank whatif latest --boost /contact/`,
		Args: takes("a graph file or a run"),
	}
	n, flags := a.addAnalysisFlags(command), command.Flags()
	var edits analysis.Edits
	flags.StringArrayVar(&edits.Add, "add", nil, "add the link `'FROM TO'` (repeatable)")
	flags.StringArrayVar(&edits.Remove, "remove", nil, "remove the link `'FROM TO'` (repeatable)")
	flags.StringArrayVar(&edits.Delete, "delete", nil, "delete a `page` and the links to it (repeatable)")
	flags.StringVar(&edits.Boost, "boost", "", "add the new links that raise this `page` most")
	settings.IntVar(flags, &edits.BoostLinks, "boost-links", analysis.DefaultBoostLinks, "how many links --boost adds")
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(edits.Add)+len(edits.Remove)+len(edits.Delete)+len(edits.Boost) == 0 {
			return usagef("whatif needs a change: give --add, --remove, --delete or --boost")
		}
		s, err := n.ranked(args[0])
		if err != nil {
			return err
		}
		r, err := s.WhatIf(command.Context(), edits)
		if err != nil {
			return err
		}
		r.Keep(n.output.shown)
		r.Movers = top.First(r.Movers, n.output.rows())
		if n.output.format != formatTable {
			return a.printRanking(n.output, r)
		}
		return errors.Join(printMovers(n.output, r), a.printCaveats(n.output, &r.Summary))
	}
	return command
}

var moverColumns = []tabular.Column[ranking.Mover]{
	tabular.Figure("before", func(m ranking.Mover) string { return share(m.RankBefore) }),
	tabular.Figure("after", func(m ranking.Mover) string { return share(m.Rank) }),
	tabular.Figure("change", func(m ranking.Mover) string {
		if m.RankBefore == 0 {
			return ""
		}
		return strings.Replace(fmt.Sprintf("%+.1f%%", 100*m.Change()/m.RankBefore), "-0.0%", "+0.0%", 1)
	}),
	tabular.Text("page", func(m ranking.Mover) string { return m.URL }),
}

func printMovers(o *output, r *ranking.Ranking) error {
	var boosts []ranking.Mover
	for _, b := range r.Boosts {
		boosts = append(boosts, ranking.Mover{URL: b.From + " → " + b.To, RankBefore: b.RankBefore, Rank: b.Rank})
	}
	boostColumns := slices.Clone(moverColumns)
	boostColumns[3].Name = "link"
	err := errors.Join(
		tabular.WriteText(o, moverColumns, r.Movers),
		section(o, "Deleted", moverColumns, r.Deleted),
		section(o, "The best new links, each on top of those before", boostColumns, boosts))
	fmt.Fprintln(o)
	printSolver(o, &r.Summary)
	return err
}
