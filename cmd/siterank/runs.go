package main

import (
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/text/tabular"
	"github.com/siterank/siterank/store"
)

func (a *app) runsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "runs",
		Short:   "List the saved runs, newest first",
		Example: "  siterank runs\n  siterank runs --site blog --format json",
		Args:    takes(),
	}
	o := a.outputFlags(command)
	site := command.Flags().String("site", "", "list only the runs of this configured site")
	command.RunE = func(command *cobra.Command, _ []string) error {
		db, err := a.openStore(command.Context())
		if err != nil {
			return err
		}
		stored, err := db.Runs(command.Context(), store.Filter{Site: *site, Limit: o.rows()})
		if err != nil {
			return err
		}
		return a.printRuns(o, history.Entries(stored))
	}
	return command
}

func (a *app) printRuns(o *output, runs []history.Entry) error {
	if o.format == formatJSON {
		return tabular.WriteJSON(o, runs)
	}
	started := func(r history.Entry) string { return r.Started.Local().Format(time.DateTime) }
	if o.format == formatCSV {
		started = func(r history.Entry) string { return r.Started.Format(time.RFC3339) }
	}
	columns := []tabular.Column[history.Entry]{
		tabular.Int("run", func(r history.Entry) int { return int(r.Run) }),
		tabular.Text("started", started),
		tabular.Text("status", func(r history.Entry) string { return string(r.Status) }),
		tabular.Int("pages", func(r history.Entry) int { return r.Pages }),
		tabular.Text("complete", func(r history.Entry) string { return strconv.FormatBool(r.Complete) }),
		tabular.Text("site", func(r history.Entry) string { return r.Site }),
		tabular.Text("url", func(r history.Entry) string { return r.URL }),
	}
	if o.format == formatCSV {
		return tabular.WriteCSV(o, columns, runs)
	}
	if len(runs) == 0 {
		a.note("note", "no runs yet: try 'siterank demo'")
		return nil
	}
	return tabular.WriteText(o, columns, runs)
}
