package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run/settings"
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
	given := cmp.Or(a.database, os.Getenv("SITERANK_DB"))
	a.database = cmp.Or(given, c.DB)
	if given == "" && c.DB != "" {
		a.noteUnusedVolume(c.DB)
	}
	return c, nil
}

// noteUnusedVolume is for users of earlier images, which always used the file in their volume, whatever the config said.
func (a *app) noteUnusedVolume(configured string) {
	inVolume, _ := defaultDatabase() // With the variable set it cannot fail.
	if os.Getenv("SITERANK_DATA") == "" || !exists(inVolume) || sameFile(inVolume, configured) {
		return
	}
	const advice = "the config's db is used, and not %s: to bring the runs there along, use 'siterank copy --db %[1]s --to DB'"
	a.note("note", fmt.Sprintf(advice, inVolume))
}

func (c *crawlFlags) addConfigFlags(command *cobra.Command) {
	command.Flags().StringVar(&c.configPath, "config", "", "take settings from this `file`; flags override them")
	command.Flags().StringVar(&c.siteName, "site", "", "run this site of the config file once, in place of a URL")
}

// applyConfig starts the job from the named site, or else from the file's defaults, and lets flags override that.
func (c *crawlFlags) applyConfig(command *cobra.Command) error {
	if c.configPath == "" && c.siteName != "" {
		return usagef("--site needs --config FILE")
	}
	file, err := c.loadConfig(c.configPath, c.siteName)
	if err != nil {
		return err
	}
	site := file.Defaults
	if c.siteName != "" {
		if site, err = file.Site(c.siteName); err != nil {
			return usage(err)
		}
	}
	if c.job, err = job.ForSite(site); err != nil {
		return usage(err)
	}
	auditOptions := pflag.NewFlagSet("audit", pflag.ContinueOnError)
	c.job.Audit.Flags(auditOptions)
	for name, value := range settings.ChangedAmong(command.Flags(), auditOptions) {
		err = errors.Join(err, settings.Set(auditOptions.Lookup(name), value))
	}
	return usage(errors.Join(err, c.job.Settings.Apply(settings.Changed(command.Flags()))))
}
