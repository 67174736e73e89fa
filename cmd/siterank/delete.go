package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/store"
)

func (a *app) deleteCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "delete RUN…",
		Short:   "Remove runs or campaigns, and give their space back",
		Example: "  siterank delete 3 4 latest\n  siterank delete --campaign 2",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("delete needs the runs to remove")
			}
			return nil
		},
	}
	areCampaigns := command.Flags().Bool("campaign", false, "the numbers are those of campaigns, which go with all their sites' runs")
	command.RunE = func(command *cobra.Command, names []string) error {
		if *areCampaigns {
			return a.deleteCampaigns(command.Context(), names)
		}
		return a.deleteRuns(command.Context(), names)
	}
	return command
}

// deleteRuns finds them all first, so that a slip deletes nothing.
func (a *app) deleteRuns(ctx context.Context, names []string) error {
	var ids []int64
	for _, name := range names {
		run, err := a.findRun(ctx, name)
		if err != nil {
			return err
		}
		if run.Status == store.Running {
			return usagef("run %d is being crawled, so nothing was deleted: stop it, or wait for it", run.ID)
		}
		ids = append(ids, run.ID)
	}
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	for _, id := range ids {
		owner, err := campaign.OwnerOf(ctx, a.store, id)
		if err != nil {
			return err
		}
		if owner != 0 {
			a.note("note", fmt.Sprintf("run %d belongs to campaign %d, which keeps its advice but loses that site's own report", id, owner))
		}
	}
	if err := a.store.Delete(ctx, ids...); err != nil {
		return err
	}
	fmt.Fprintf(a.stdout, "Deleted %s.\n", count(len(ids), "run"))
	return nil
}

func (a *app) deleteCampaigns(ctx context.Context, names []string) error {
	var ids []int64
	for _, name := range names {
		entry, err := a.findCampaign(ctx, name)
		if err != nil {
			return err
		}
		if entry.Status == store.Running {
			return usagef("campaign %d is under way, so nothing was deleted: stop it, or wait for it", entry.Campaign)
		}
		ids = append(ids, entry.Campaign)
	}
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	for _, id := range ids {
		if err := campaign.Delete(ctx, a.store, id); err != nil {
			return err
		}
	}
	fmt.Fprintf(a.stdout, "Deleted %s.\n", count(len(ids), "campaign"))
	return nil
}
