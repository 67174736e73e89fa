package main

import (
	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/run/settings"
)

func (a *app) crawlCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "crawl URL",
		Short: "Crawl a site, rank it live, validate the ranks and save the run",
		Example: `  siterank crawl https://blog.example/
  siterank crawl blog.example --max-pages 5000 --format csv > ranks.csv
  siterank crawl --resume latest`,
	}
	c := a.addCrawlFlags(command)
	c.addConfigFlags(command)
	resume := command.Flags().String("resume", "", "go on with this `run`, in place of a URL")
	command.Args = func(command *cobra.Command, args []string) error {
		if *resume != "" || c.siteName != "" {
			return takes()(command, args)
		}
		return takes("a URL")(command, args)
	}
	command.RunE = func(command *cobra.Command, args []string) error {
		err := c.applyConfig(command)
		if err == nil && *resume != "" {
			err = c.prepareResume(command, *resume)
		}
		if err != nil {
			return err
		} else if len(args) > 0 {
			c.job.Settings.Crawl.URL = args[0]
		}
		return c.crawlAndRank(command.Context())
	}
	return command
}

// prepareResume takes the run's own settings, except those given as flags.
func (c *crawlFlags) prepareResume(command *cobra.Command, name string) error {
	if c.noSave {
		return usagef("--resume writes to the saved run: leave out --no-save")
	}
	run, err := c.findRun(command.Context(), name)
	if err != nil {
		return err
	}
	if c.siteName == "" {
		if c.job.Settings, err = history.SettingsOf(run); err != nil {
			return err
		}
	}
	c.job.Resume = run.ID
	return usage(c.job.Settings.Apply(settings.Changed(command.Flags())))
}
