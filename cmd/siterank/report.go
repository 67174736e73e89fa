package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/report"
	"github.com/siterank/siterank/internal/run"
)

func (a *app) reportCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "report RUN",
		Short:   "Write a run's report as one HTML file that opens offline",
		Example: "  siterank report latest -o report.html",
		Args:    takes("a run"),
	}
	path := command.Flags().StringP("output", "o", "", "`file` to write (default standard output, or siterank-run-N.html on a terminal)")
	command.RunE = func(command *cobra.Command, args []string) error {
		r, err := a.loadRun(command.Context(), args[0])
		if err != nil {
			return err
		}
		if *path == "" && isTerminal(a.stdout) {
			*path = fmt.Sprintf("siterank-run-%d.html", r.ID)
		}
		return a.writeReport(command.Context(), *path, r, nil)
	}
	return command
}

// writeReport takes the audit given, or else the run's own.
func (a *app) writeReport(ctx context.Context, path string, r *run.Run, found *audit.Audit) (err error) {
	if found == nil {
		// The report of an interrupted crawl is still wanted.
		if found, err = history.Audit(context.WithoutCancel(ctx), a.store, r); err != nil {
			return err
		}
	}
	if err = a.writeFile(path, report.New(r, found).Write); err == nil && path != "" && path != "-" {
		a.note("report", path)
	}
	return err
}
