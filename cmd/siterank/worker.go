package main

import (
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/store"
)

func workerFlags(flags *pflag.FlagSet) *schedule.Options {
	o := new(schedule.Options)
	flags.IntVar(&o.Workers, "workers", config.Default().Workers, "sites to crawl at once")
	flags.IntVar(&o.Parallel, "parallel", config.DefaultCampaign().Parallel, "sites of a campaign with --fleet to audit at once")
	flags.DurationVar(&o.Lease, "lease", schedule.DefaultLease, "how long a worker may be silent before another takes its crawl; the same everywhere")
	return o
}

func checkWorkers(o *schedule.Options, least int) error {
	if o.Workers < least || o.Workers > 1000 || o.Lease < time.Second {
		return usagef("workers or lease is out of range: use %d to 1000 workers, and a lease of 1s or more", least)
	}
	if o.Parallel < 0 || o.Parallel > 1000 {
		return usagef("parallel %d is out of range: use 0 to 1000", o.Parallel)
	}
	return nil
}

func (a *app) workerCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "worker",
		Short:   "Take scheduled crawls and campaigns' sites from a shared PostgreSQL database",
		Example: "  siterank worker --db postgres://siterank@db.example/siterank",
		Args:    takes(),
	}
	o := workerFlags(command.Flags())
	path := command.Flags().String("config", "", "take the database from this `file`; the sites come with their jobs")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if _, err := a.loadConfig(*path); err != nil {
			return err
		}
		if location, _ := a.databaseLocation(); !store.IsPostgres(location) { // without a location it is not PostgreSQL either
			return usagef("a worker needs --db postgres://…: on SQLite, 'siterank serve' does the crawling itself")
		}
		if err := checkWorkers(o, 1); err != nil {
			return err
		}
		db, err := a.openStore(command.Context())
		if err != nil {
			return err
		}
		a.verbosity++
		o.Log = a.logger()
		service, err := schedule.New(command.Context(), db, *o)
		if err != nil {
			return err
		}
		o.Log.Info("waiting for crawls")
		return service.Serve(command.Context())
	}
	return command
}
