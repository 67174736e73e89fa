package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/internal/service/server"
	"github.com/siterank/siterank/store"
)

func workerFlags(flags *pflag.FlagSet) *schedule.Options {
	o := new(schedule.Options)
	settings.IntVar(flags, &o.Workers, "workers", config.Default().Workers, "sites to crawl at once")
	settings.IntVar(flags, &o.Parallel, "parallel", config.DefaultCampaign().Parallel, "sites of a campaign with --fleet to audit at once")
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
		Example: "  siterank worker --db postgres://siterank@db.example/siterank --listen 127.0.0.1:9100",
		Args:    takes(),
	}
	o := workerFlags(command.Flags())
	path := command.Flags().String("config", "", "take the database from this `file`; the sites come with their jobs")
	monitor := server.Options{OnlyMonitoring: true}
	command.Flags().StringVar(&monitor.Address, "listen", "", "serve /healthz and /metrics on this `address`; any but loopback needs a token")
	command.Flags().StringVar(&monitor.Token, "token", "", "`secret` that /metrics asks for (or set $SITERANK_TOKEN)")
	command.RunE = func(command *cobra.Command, _ []string) error {
		c, err := a.loadConfig(*path)
		if err != nil {
			return err
		}
		monitor.Token = cmp.Or(monitor.Token, os.Getenv("SITERANK_TOKEN"), c.Token)
		if err := server.CheckAddress(monitor.Address, monitor.Token); monitor.Address != "" && err != nil {
			return usage(err)
		}
		if location, _ := a.databaseLocation(); !store.IsPostgres(location) { // without a location it is not PostgreSQL either
			return usagef("a worker needs --db postgres://…: on SQLite, 'siterank serve' does the crawling itself")
		}
		if err := checkWorkers(o, 1); err != nil {
			return err
		}
		return a.work(command.Context(), *o, monitor)
	}
	return command
}

func (a *app) work(ctx context.Context, o schedule.Options, monitor server.Options) error {
	db, err := a.openStore(ctx)
	if err != nil {
		return err
	}
	a.verbosity++
	o.Log = a.logger()
	if monitor.Address == "" {
		service, err := schedule.New(ctx, db, o)
		if err != nil {
			return err
		}
		o.Log.Info("waiting for crawls")
		return service.Serve(ctx)
	}
	monitor.Store, monitor.Log = db, o.Log
	web, err := server.Listen(ctx, monitor)
	if err != nil {
		return err
	}
	o.Do = web.Do
	service, err := schedule.New(ctx, db, o)
	if err != nil {
		return errors.Join(err, web.Close())
	}
	o.Log.Info("waiting for crawls, with /healthz and /metrics at " + web.URL())
	return serveBoth(ctx, service, web)
}
