package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/text/tabular"
)

func (a *app) structureCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "structure SOURCE",
		Short:   "Show the bow-tie, dead ends, spider traps, likely link farms and flows between sections",
		Example: "  siterank structure latest\n  siterank structure links.tsv --format json",
		Args:    takes("a graph file or a run"),
	}
	n := a.addAnalysisFlags(command)
	command.RunE = func(_ *cobra.Command, args []string) error {
		s, err := n.ranked(args[0])
		if err != nil {
			return err
		}
		return printStructure(n.output, s.Structure())
	}
	return command
}

// part is a named group of pages.
type part struct {
	name string
	*analysis.Group
}

func partsOf(s *analysis.Structure) (bowTie, traps, farms []part) {
	b := &s.BowTie
	bowTie = []part{
		{"core", &b.Core}, {"in", &b.In}, {"out", &b.Out}, {"tendrils", &b.Tendrils}, {"tubes", &b.Tubes},
		{"disconnected", &b.Disconnected}, {"dead ends", &s.DeadEnds},
	}
	for i := range s.Traps {
		traps = append(traps, part{fmt.Sprint("spider trap ", i+1), &s.Traps[i]})
	}
	for i, farm := range s.Farms {
		farms = append(farms, part{"farm for " + farm.Target, &s.Farms[i].Supporters})
	}
	return bowTie, traps, farms
}

func printStructure(o *output, s *analysis.Structure) error {
	s.Keep(o.shown)
	bowTie, traps, farms := partsOf(s)
	var members [][2]string
	for _, p := range append(append(bowTie, traps...), farms...) {
		p.Pages = top.First(p.Pages, o.rows())
		for _, page := range p.Pages {
			members = append(members, [2]string{p.name, page})
		}
	}
	switch o.format {
	case formatJSON:
		return tabular.WriteJSON(o, s)
	case formatCSV:
		return tabular.WriteCSV(o, []tabular.Column[[2]string]{
			tabular.Text("part", func(m [2]string) string { return m[0] }), tabular.Text("url", func(m [2]string) string { return m[1] }),
		}, members)
	}
	columns := []tabular.Column[part]{
		tabular.Text("part", func(p part) string { return p.name }),
		tabular.Int("pages", func(p part) int { return p.Count }),
		tabular.Figure("rank", func(p part) string { return percent(p.Rank) }),
		tabular.Text("such as", func(p part) string { return strings.Join(top.First(p.Pages, 2), ", ") }),
	}
	err := errors.Join(
		tabular.WriteText(o, columns, bowTie),
		section(o, "Spider traps: no link leaves them", columns, top.First(traps, o.rows())),
		section(o, "Likely link farms: pages that link only back to their target", columns, top.First(farms, o.rows())),
		section(o, "Sections", []tabular.Column[analysis.Section]{
			tabular.Text("section", func(s analysis.Section) string { return s.Name }),
			tabular.Int("pages", func(s analysis.Section) int { return s.Count }),
			tabular.Figure("rank", func(s analysis.Section) string { return percent(s.Rank) }),
		}, top.First(s.Sections, o.rows())),
		section(o, "Rank that links carry between sections", []tabular.Column[analysis.Flow]{
			tabular.Text("from", func(f analysis.Flow) string { return f.From }),
			tabular.Text("to", func(f analysis.Flow) string { return f.To }),
			tabular.Int("links", func(f analysis.Flow) int { return f.Links }),
			tabular.Figure("rank", func(f analysis.Flow) string { return percent(f.Rank) }),
		}, top.First(s.Flows, o.rows())))
	fmt.Fprintln(o)
	o.fact("Found", "%s, %s", count(len(traps), "spider trap"), count(len(farms), "likely link farm"))
	return err
}
