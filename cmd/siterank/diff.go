package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/text/tabular"
)

func (a *app) diffCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "diff RUN RUN",
		Short:   "Show what changed from one run to another",
		Example: "  siterank diff 1 latest\n  siterank diff 1 2 --format json",
		Args:    takes("the earlier run", "the later run"),
	}
	o := a.pageOutputFlags(command)
	settings.Default().ModelFlags(command.Flags())
	command.RunE = func(command *cobra.Command, args []string) error {
		before, err := a.findRun(command.Context(), args[0])
		if err != nil {
			return err
		}
		after, err := a.findRun(command.Context(), args[1])
		if err != nil {
			return err
		}
		view := history.View{Settings: settings.Changed(command.Flags()), Kinds: o.kinds}
		d, err := history.Diff(command.Context(), a.store, before.ID, after.ID, view)
		if err != nil {
			return err
		}
		a.note("warning", d.Warnings...)
		return printDiff(o, d)
	}
	return command
}

// change is one line of a diff.
type change struct{ kind, subject, before, after string }

// changesOf lists up to some changes of each kind.
func changesOf(d *diff.Diff, most int) (list []change) {
	for i, urls := range [][]string{d.Added, d.Removed, d.Unconfirmed} {
		for _, url := range top.First(urls, most) {
			list = append(list, change{kind: []string{"added", "removed", "not reached"}[i], subject: url})
		}
	}
	for _, b := range top.First(d.NewBroken, most) {
		list = append(list, change{"broken", b.URL, "", fmt.Sprint(b.Status)})
	}
	for _, c := range top.First(d.Ads, most) {
		list = append(list, change{"ads", c.URL, c.Before, c.After})
	}
	for _, c := range top.First(d.Sellers, most) {
		list = append(list, change{"seller", c.System + ", " + c.ID, c.Before, c.After})
	}
	for _, c := range top.First(d.Campaigns, most) {
		list = append(list, change{"campaign gone", c.URL, c.Advertiser, ""})
	}
	for _, f := range top.First(d.NewFindings, most) {
		list = append(list, change{"new finding", f.URL, "", f.Code})
	}
	for _, f := range top.First(d.ResolvedFindings, most) {
		list = append(list, change{"resolved", f.URL, f.Code, ""})
	}
	return list
}

var changeColumns = []tabular.Column[change]{
	tabular.Text("change", func(c change) string { return c.kind }),
	tabular.Text("subject", func(c change) string { return c.subject }),
	tabular.Text("before", func(c change) string { return c.before }),
	tabular.Text("after", func(c change) string { return c.after }),
}

func printDiff(o *output, d *diff.Diff) error {
	changes, moved := changesOf(d, o.rows()), len(d.Changed)
	switch d.Changed = top.First(d.Changed, o.rows()); o.format {
	case formatJSON:
		return tabular.WriteJSON(o, d)
	case formatCSV:
		for _, m := range d.Changed {
			changes = append(changes, change{"rank", m.URL, exactly(m.RankBefore), exactly(m.Rank)})
		}
		return tabular.WriteCSV(o, changeColumns, changes)
	}
	o.fact("Runs", "from %d to %d", d.Before, d.After)
	o.fact("Pages", "%d added, %d removed, %d not reached, %d moved, %d newly broken", len(d.Added), len(d.Removed), len(d.Unconfirmed), moved, len(d.NewBroken))
	o.fact("Ads", "changed on %s; %s, %d resolved", count(len(d.Ads), "page"), count(len(d.NewFindings), "new finding"), len(d.ResolvedFindings))
	return errors.Join(section(o, "Changes", changeColumns, changes), section(o, "Rank movers", moverColumns, d.Changed))
}
