package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/store"
)

func (a *app) copyCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "copy --to DB",
		Short: "Copy all data into an empty database: a backup, or a move",
		Example: `  siterank copy --to backup.db
  siterank copy --to postgres://siterank@db.example/siterank`,
		Args: takes(),
	}
	to := command.Flags().String("to", "", "the empty database: a SQLite `path` or a postgres:// address")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if *to == "" {
			return usagef("copy needs --to, with a new file or an empty PostgreSQL database")
		}
		return a.copyTo(command.Context(), *to)
	}
	return command
}

func (a *app) copyTo(ctx context.Context, location string) error {
	// Opening would create it, and a backup of nothing would look like a success.
	if from, err := a.databaseLocation(); err == nil && !store.IsPostgres(from) && !strings.ContainsAny(from, "=@") && !exists(from) {
		return usagef("there is no database at %s to copy: name one with --db", from)
	}
	source, err := a.openStore(ctx)
	if err != nil {
		return err
	}
	target, err := store.Open(ctx, location)
	if err != nil {
		return err
	}
	a.toClose = append(a.toClose, target)
	if err := source.CopyTo(ctx, target); errors.Is(err, store.ErrNotEmpty) {
		return usage(err)
	} else if err != nil {
		return err
	}
	runs, err := target.Runs(ctx, store.Filter{})
	campaigns, campaignsErr := campaign.List(ctx, target, campaign.Filter{})
	if err := errors.Join(err, campaignsErr); err != nil {
		return err
	}
	fmt.Fprintf(a.stdout, "Copied %s and %s.\n", count(len(runs), "run"), count(len(campaigns), "campaign"))
	alerts, err := schedule.CopyAlerts(ctx, source, target)
	if err != nil {
		return fmt.Errorf("copy the alerts that have not arrived yet: %w", err)
	}
	if alerts > 0 {
		a.note("note", fmt.Sprintf("%s had not arrived yet, and will be sent from the copy too", count(alerts, "alert")))
	}
	return nil
}
