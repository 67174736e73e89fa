package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/store"
)

// crawlFlags is the part that every command with a crawl in it shares.
type crawlFlags struct {
	*app
	job    job.Job
	output *output
	noSave bool
	report string

	configPath, siteName string
}

func (a *app) addCrawlFlags(command *cobra.Command) *crawlFlags {
	c := &crawlFlags{app: a, output: a.pageOutputFlags(command)}
	c.job.Settings = settings.Default()
	c.job.Settings.Flags(command.Flags())
	command.Flags().BoolVar(&c.noSave, "no-save", false, "write nothing to the database")
	command.Flags().StringVar(&c.report, "report", "", "also write an HTML report to this `file`")
	return c
}

// crawlAndRank prints the ranks. A configured site is also audited, and its
// alerts are sent, as in a scheduled crawl.
func (c *crawlFlags) crawlAndRank(ctx context.Context) error {
	if c.siteName == "" || c.noSave {
		c.job.Audit, c.job.Alerts = nil, config.Alerts{}
	} else if err := c.job.Audit.Prepare(); err != nil {
		return usage(err)
	}
	do := job.Do
	if c.job.Audit != nil {
		do = job.DoAndTell
	}
	out, err := c.crawl(ctx, do)
	c.note("warning", out.Warnings...)
	return errors.Join(c.presentRanks(ctx, out), err)
}

// presentRanks prints nothing for a crawl that gave no ranks.
func (c *crawlFlags) presentRanks(ctx context.Context, out job.Outcome) error {
	if out.Run == nil {
		return nil
	}
	if err := c.output.selectKinds(out.Run); err != nil {
		return err
	}
	return errors.Join(c.printRanking(c.output, ranking.Of(out.Run)), c.saveReport(ctx, out))
}

func (c *crawlFlags) saveReport(ctx context.Context, out job.Outcome) error {
	if c.report == "" {
		return nil
	}
	return c.writeReport(ctx, c.report, out.Run, out.Audit)
}

// crawl does the job, and shows its progress. An outcome may come with an error.
func (c *crawlFlags) crawl(ctx context.Context, do func(context.Context, job.Job) (job.Outcome, error)) (job.Outcome, error) {
	j := c.job
	j.Log = c.logger()
	j.Settings.Crawl.BasicAuth = cmp.Or(j.Settings.Crawl.BasicAuth, os.Getenv("SITERANK_BASIC_AUTH"))
	if err := pipeline.Check(j.Settings); err != nil {
		return job.Outcome{}, usage(err)
	}
	// This is better known before the crawl than after it.
	if _, err := os.Stat(filepath.Dir(c.report)); err != nil {
		return job.Outcome{}, usagef("the report cannot be written: %w", err)
	}
	var unsaved error
	if !c.noSave {
		var err error
		j.Store, err = c.openStore(ctx)
		// No job can tell of this failure, and a cron's user would never hear of it.
		if err != nil && j.Alerts.Failed {
			err = errors.Join(err, alert.Send(ctx, j.Alerts, alert.OnFailure(j.Site, 0, err)))
		}
		if store.Unavailable(err) { // The ranks are still worth having.
			unsaved = fmt.Errorf("the run was not saved: %w", err)
		} else if err != nil {
			return job.Outcome{}, err
		}
	}

	stopProgress := sync.OnceFunc(c.showProgress(&j.Plan))
	collectBeforeTheEnd(&j.Plan)
	defer stopProgress()
	j.OnCrawled = func(r *run.Run, err error) {
		stopProgress()
		if errors.Is(err, context.Canceled) && r != nil && r.ID != 0 {
			c.note("note", fmt.Sprintf("go on with 'siterank crawl --resume %d'", r.ID))
		}
	}
	out, err := do(ctx, j)
	return out, errors.Join(err, unsaved)
}
