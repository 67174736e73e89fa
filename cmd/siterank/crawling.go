package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/store"
)

// crawling is the part that every command with a crawl in it shares.
type crawling struct {
	*app
	settings *settings.Settings
	output   *output
	noSave   bool
	report   string
	config   configured
	resume   int64
}

func (a *app) crawlFlags(command *cobra.Command) *crawling {
	c := &crawling{app: a, settings: settings.Default(), output: a.outputFlags(command)}
	c.settings.Flags(command.Flags())
	command.Flags().BoolVar(&c.noSave, "no-save", false, "write nothing to the database")
	command.Flags().StringVar(&c.report, "report", "", "also write an HTML report to this `file`")
	return c
}

func (c *crawling) run(ctx context.Context) error {
	result, err := c.crawl(ctx)
	if err = errors.Join(err, c.review(ctx, result, err)); result == nil {
		return err
	}
	return errors.Join(c.present(ctx, result), err)
}

func (c *crawling) present(ctx context.Context, result *pipeline.Result) error {
	return errors.Join(c.printRanking(c.output, result.Ranking()), c.saveReport(ctx, result, nil))
}

func (c *crawling) saveReport(ctx context.Context, result *pipeline.Result, found *audit.Audit) error {
	if c.report == "" {
		return nil
	}
	return c.writeReport(ctx, c.report, result, found)
}

// crawl runs the pipeline with progress. A result may come with an error.
func (c *crawling) crawl(ctx context.Context) (*pipeline.Result, error) {
	c.settings.Crawl.BasicAuth = cmp.Or(c.settings.Crawl.BasicAuth, os.Getenv("SITERANK_BASIC_AUTH"))
	if err := c.settings.Check(); err != nil {
		return nil, usage(err)
	}
	if _, err := os.Stat(filepath.Dir(c.report)); err != nil { // better known before the crawl than after
		return nil, usagef("the report cannot be written: %w", err)
	}
	job := pipeline.Job{Settings: c.settings, Site: c.config.name, Resume: c.resume, Log: c.logger()}
	var unsaved error
	if !c.noSave {
		var err error
		if job.Store, err = c.openStore(ctx); store.Unavailable(err) { // the ranks are still worth having
			unsaved = fmt.Errorf("the run was not saved: %w", err)
		} else if err != nil {
			return nil, err
		}
	}
	if job.Store != nil && job.Site != "" && job.Resume == 0 {
		if run, _ := schedule.LatestRun(ctx, job.Store, job.Site); run.Status == store.Running { // a fault of the database shows next
			return nil, fmt.Errorf("%w, as run %d: wait for it, or take it over with --resume %[2]d", schedule.ErrBusy, run.ID)
		}
	}
	stopProgress := c.showProgress(&job)
	result, err := pipeline.Run(ctx, job)
	if stopProgress(); errors.Is(err, context.Canceled) && result != nil && result.Run != 0 {
		c.note("note", fmt.Sprintf("go on with 'siterank crawl --resume %d'", result.Run))
	}
	return result, errors.Join(err, unsaved)
}
