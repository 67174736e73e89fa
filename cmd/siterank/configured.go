package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/service/schedule"
)

// loadConfig also takes the file's database, unless a flag or the environment names one.
func (a *app) loadConfig(path string, only ...string) (*config.Config, error) {
	if path == "" {
		return config.Default(), nil
	}
	c, err := config.Load(path, only...)
	if err != nil {
		return nil, usage(err)
	}
	a.note("note", c.Notes...)
	a.database = cmp.Or(a.database, os.Getenv("SITERANK_DB"), c.DB)
	return c, nil
}

// configured is a crawl's part of a config file.
type configured struct {
	path, name string
	site       config.Site
	audit      *audit.Options
}

func (c *crawling) configFlags(command *cobra.Command) {
	command.Flags().StringVar(&c.config.path, "config", "", "take settings from this `file`; flags override them")
	command.Flags().StringVar(&c.config.name, "site", "", "run this site of the config file once, in place of a URL")
}

// applyConfig starts the settings from the named site, or else from the file's defaults.
func (c *crawling) applyConfig(command *cobra.Command) error {
	if c.config.path == "" && c.config.name != "" {
		return usagef("--site needs --config FILE")
	}
	file, err := c.loadConfig(c.config.path, c.config.name)
	if err != nil {
		return err
	}
	if c.config.site = file.Defaults; c.config.name != "" {
		if c.config.site, err = file.Site(c.config.name); err != nil {
			return usage(err)
		}
	}
	if c.settings, c.config.audit, err = c.config.site.Resolve(); err != nil {
		return usage(err)
	}
	auditFlags := pflag.NewFlagSet("audit", pflag.ContinueOnError)
	c.config.audit.Flags(auditFlags)
	for name, value := range settings.ChangedAmong(command.Flags(), auditFlags) {
		err = errors.Join(err, settings.Set(auditFlags.Lookup(name), value))
	}
	return usage(errors.Join(err, c.settings.Apply(settings.Changed(command.Flags()))))
}

// review does for a configured site what a scheduled crawl would: it saves an audit and sends alerts.
func (c *crawling) review(ctx context.Context, result *pipeline.Result, crawlErr error) (err error) {
	var message *alert.Message
	switch {
	case c.config.name == "" || c.store == nil || errors.Is(crawlErr, context.Canceled) || errors.Is(crawlErr, schedule.ErrBusy):
		return nil
	case crawlErr != nil:
		run, _ := schedule.LatestRun(ctx, c.store, c.config.name) // an alert without its number is still worth sending
		message = alert.OnFailure(c.config.site, run.ID, crawlErr)
	default:
		message, err = schedule.Review(ctx, c.store, c.config.site, result, c.config.audit)
	}
	for attempt := 0; message != nil && attempt < 3 && ctx.Err() == nil; attempt++ {
		time.Sleep(time.Duration(attempt*attempt) * time.Second)
		if err = alert.Post(ctx, c.config.site.Alerts.Webhook, message); err == nil {
			break
		}
	}
	return err
}
