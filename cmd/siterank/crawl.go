package main

import (
	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/pipeline"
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
	c := a.crawlFlags(command)
	c.configFlags(command)
	resume := command.Flags().String("resume", "", "go on with this `run`, in place of a URL")
	command.Args = func(command *cobra.Command, args []string) error {
		if *resume != "" || c.config.name != "" {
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
			c.settings.Crawl.URL = args[0]
		}
		return c.run(command.Context())
	}
	return command
}

// prepareResume takes the run's own settings, except those given as flags.
func (c *crawling) prepareResume(command *cobra.Command, name string) error {
	if c.noSave {
		return usagef("--resume writes to the saved run: leave out --no-save")
	}
	run, err := c.findRun(command.Context(), name)
	if err != nil {
		return err
	}
	if c.config.name == "" {
		if c.settings, err = pipeline.SettingsOf(run); err != nil {
			return err
		}
	}
	c.resume = run.ID
	return usage(c.settings.Apply(settings.Changed(command.Flags())))
}
