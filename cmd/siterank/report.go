package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/report"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
)

func (a *app) reportCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "report RUN",
		Short:   "Write a run's report as one HTML file that opens offline",
		Example: "  siterank report latest -o report.html",
		Args:    takes("a run"),
	}
	path := command.Flags().StringP("output", "o", "", "`file` to write (default standard output, or siterank-run-N.html on a terminal)")
	settings.Default().ModelFlags(command.Flags())
	command.RunE = func(command *cobra.Command, args []string) error {
		r, err := a.loadRunWith(command, args[0])
		if err == nil && r.Ranks == nil {
			err = r.Rerank(command.Context())
		}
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
	ctx = context.WithoutCancel(ctx) // The report of an interrupted crawl is still wanted.
	if found == nil {
		if found, err = history.Audit(ctx, a.store, r); err != nil {
			return err
		}
	}
	data, err := report.New(ctx, r, found)
	if err != nil {
		return err
	}
	return a.writeNamed("report", path, data.Write)
}
