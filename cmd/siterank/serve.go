package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/internal/service/server"
	"github.com/siterank/siterank/internal/text/tabular"
)

func (a *app) serveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "serve",
		Short: "Run scheduled crawls, the web page and its API",
		Example: `  siterank serve
  siterank serve --config configs/minimal.yaml --check
  siterank serve --config sites.yaml --test-alert news`,
		Args: takes(),
	}
	flags := command.Flags()
	o := workerFlags(flags)
	path := flags.String("config", "", "`file` of sites to crawl on their schedules")
	listen := flags.String("listen", config.Default().Listen, "`address` to serve on; any but loopback needs a token")
	token := flags.String("token", "", "`secret` that clients must give (or set $SITERANK_TOKEN)")
	check := flags.Bool("check", false, "check the config, print the next run times, and start nothing")
	now := flags.Bool("now", false, "crawl every site once at the start too")
	tested := flags.String("test-alert", "", "post a sample alert to the webhook of this `site`, show the answer, and start nothing")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if flags.Changed("test-alert") {
			return a.testAlert(command.Context(), *path, *tested)
		}
		c, err := a.loadConfig(*path)
		if err != nil {
			return err
		}
		if flags.Changed("listen") {
			c.Listen = *listen
		}
		if !flags.Changed("workers") {
			o.Workers = c.Workers
		}
		o.Sites, c.Token = c.Sites, cmp.Or(*token, os.Getenv("SITERANK_TOKEN"), c.Token)
		if err := cmp.Or(checkWorkers(o, 0), usage(server.CheckAddress(c.Listen, c.Token))); err != nil {
			return err
		}
		if *check {
			return a.printSchedules(c.Sites)
		}
		return a.serve(command.Context(), c, *o, *now)
	}
	return command
}

func (a *app) serve(ctx context.Context, c *config.Config, o schedule.Options, now bool) error {
	db, err := a.openStore(ctx)
	if err != nil {
		return err
	}
	if len(c.Sites) == 0 { // another process's crawls are not for a server that only shows runs
		o.Workers = 0
	}
	if o.Workers == 0 {
		o.Parallel = 0
	}
	a.verbosity++
	o.Log = a.logger()
	web, err := server.Listen(ctx, server.Options{Address: c.Listen, Token: c.Token, Store: db, Log: o.Log})
	if err != nil {
		return err
	}
	o.Do = web.Do
	service, err := schedule.New(ctx, db, o)
	for i := 0; i < len(c.Sites) && now && err == nil; i++ {
		if err = service.Start(ctx, c.Sites[i].Name); errors.Is(err, job.ErrBusy) {
			err = nil
		}
	}
	if err != nil {
		return errors.Join(err, web.Close())
	}
	fmt.Fprintf(a.stderr, "serving %s at %s\n", count(len(c.Sites), "site"), web.URL())
	return serveBoth(ctx, service, web)
}

func serveBoth(ctx context.Context, service *schedule.Service, web *server.Server) error {
	parts, ctx := errgroup.WithContext(ctx)
	parts.Go(func() error { return service.Serve(ctx) })
	parts.Go(func() error { return web.Serve(ctx, service) })
	return parts.Wait()
}

func (a *app) testAlert(ctx context.Context, path, name string) error {
	if path == "" {
		return usagef("--test-alert needs --config FILE")
	}
	c, err := a.loadConfig(path, name)
	if err != nil {
		return err
	}
	site, err := c.Site(name)
	if err != nil {
		return usage(err)
	}
	if site.Alerts.Webhook == "" {
		return usagef("%s has no webhook: give it one under alerts", name)
	}
	answer, err := alert.Post(ctx, site.Alerts, alert.Sample(site))
	if err != nil {
		return err
	}
	fmt.Fprintf(a.stdout, "A sample alert was posted in the format %s. The webhook answered %s\n", cmp.Or(site.Alerts.Format, "json"), answer)
	return nil
}

func (a *app) printSchedules(sites []config.Site) error {
	if len(sites) == 0 {
		a.note("note", "the configuration is valid, and lists no sites")
		return nil
	}
	return tabular.WriteText(a.stdout, []tabular.Column[config.Site]{
		tabular.Text("site", func(s config.Site) string { return s.Name }),
		tabular.Text("schedule", func(s config.Site) string { return cmp.Or(s.Schedule, "none") }),
		tabular.Text("next runs", nextRuns),
		tabular.Text("url", func(s config.Site) string { return cmp.Or(s.URL, "(a campaign)") }),
	}, sites)
}

func nextRuns(site config.Site) string {
	zone, err := time.LoadLocation(cmp.Or(site.Timezone, "Local"))
	var times []string
	for at := time.Now(); len(times) < 3 && err == nil; {
		if at, err = site.Next(at); err == nil {
			times = append(times, at.In(zone).Format("2006-01-02 15:04 MST"))
		}
	}
	return strings.Join(times, ", ")
}
