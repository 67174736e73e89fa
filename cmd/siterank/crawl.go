package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/settings"
)

func (a *app) crawlCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "crawl URL",
		Short: "Crawl a site, rank it live, validate the ranks and save the run",
		Example: `  siterank crawl https://blog.example/
  siterank crawl blog.example --max-pages 5000 --format csv > ranks.csv`,
		Args: takes("a URL"),
	}
	c := a.crawlFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		c.settings.Crawl.URL = args[0]
		return c.run(command.Context())
	}
	return command
}

// crawling is the part that every command with a crawl in it shares.
type crawling struct {
	*app
	settings *settings.Settings
	output   *output
	noSave   bool
}

func (a *app) crawlFlags(command *cobra.Command) *crawling {
	c := &crawling{app: a, settings: settings.Default(), output: a.outputFlags(command)}
	c.settings.Flags(command.Flags())
	command.Flags().BoolVar(&c.noSave, "no-save", false, "write nothing to the database")
	return c
}

func (c *crawling) run(ctx context.Context) error {
	result, err := c.crawl(ctx)
	if result == nil {
		return err
	}
	return errors.Join(c.printRanking(c.output, result.Ranking()), err)
}

// crawl runs the pipeline with progress. A result may come with an error.
func (c *crawling) crawl(ctx context.Context) (*pipeline.Result, error) {
	if err := c.settings.Check(); err != nil {
		return nil, usage(err)
	}
	job := pipeline.Job{Settings: c.settings, Log: c.logger()}
	if !c.noSave {
		var err error
		if job.Store, err = c.openStore(ctx); err != nil {
			return nil, err
		}
	}
	defer c.showProgress(&job)()
	return pipeline.Run(ctx, job)
}
