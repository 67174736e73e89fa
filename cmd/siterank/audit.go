package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
)

var errFailOn = errors.New("--fail-on")

// auditFlags is a crawl, or a saved run, and its audit.
type auditFlags struct {
	*crawlFlags
	failOn audit.Severity
}

func (a *app) addAuditFlags(command *cobra.Command) *auditFlags {
	u := &auditFlags{crawlFlags: a.addCrawlFlags(command)}
	u.job.Audit = audit.DefaultOptions()
	u.job.Audit.Flags(command.Flags())
	command.Flags().Var(&u.failOn, "fail-on", "exit with 3 on a finding of at least this severity: low, medium or high")
	return u
}

func (a *app) auditCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "audit URL|RUN",
		Short: "Audit a site for ad placement",
		Example: `  siterank audit https://news.example/ --advertiser shop.example
  siterank audit latest --placements placements.csv --fail-on high`,
	}
	u := a.addAuditFlags(command)
	u.addConfigFlags(command)
	command.Args = func(command *cobra.Command, args []string) error {
		if u.siteName != "" {
			return takes()(command, args)
		}
		return takes("a URL or a run")(command, args)
	}
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := u.applyConfig(command); err != nil {
			return err
		}
		u.job.Alerts = config.Alerts{} // Only a crawl of the site sends them.
		if len(args) > 0 && isRun(args[0]) {
			return u.auditSaved(command, args[0])
		}
		if len(args) > 0 {
			u.job.Settings.Crawl.URL = args[0]
		}
		return u.crawlAndAudit(command.Context())
	}
	return command
}

func (u *auditFlags) crawlAndAudit(ctx context.Context) error {
	if err := u.job.Audit.Prepare(); err != nil {
		return usage(err)
	}
	if u.job.Settings.Crawl.SkipAds {
		return usagef("an audit needs the ads: leave out --no-ads")
	}
	out, err := u.crawl(ctx, job.Do)
	if out.Audit == nil && ctx.Err() != nil {
		if out.Run != nil && out.Run.ID != 0 {
			u.note("note", fmt.Sprintf("no audit was made: once the crawl is done, run 'siterank audit %d' with the audit's flags again", out.Run.ID))
		}
		return errors.Join(u.presentRanks(ctx, out), err)
	}
	return u.presentAudit(ctx, out, err)
}

func (u *auditFlags) auditSaved(command *cobra.Command, name string) error {
	ctx := command.Context()
	if err := u.job.Audit.Prepare(); err != nil {
		return usage(err)
	}
	r, err := u.loadRunWith(command, name)
	if err != nil {
		return err
	}
	if !r.LookedForAds() {
		return usagef("run %d was made with --no-ads: audit its URL instead", r.ID)
	}
	if r.Ranks == nil {
		if err := r.Rerank(ctx); err != nil {
			return err
		}
	}
	j := job.Job{Plan: pipeline.Plan{Settings: r.Settings}, Crawled: r, Audit: u.job.Audit}
	// An audit under other settings is not that of the saved run.
	changed := settings.Changed(command.Flags())
	isChanged := func(name string) bool { return changed[name] != nil }
	if !u.noSave && !slices.ContainsFunc([]string{"damping", "nofollow", "model", "content-share"}, isChanged) {
		j.Store = u.store
	}
	out, err := job.Do(ctx, j)
	return u.presentAudit(ctx, out, err)
}

// presentAudit prints what a job found, and returns the job's error or else the verdict of --fail-on.
func (u *auditFlags) presentAudit(ctx context.Context, out job.Outcome, jobErr error) error {
	if _, isInput := errors.AsType[*audit.SellersError](jobErr); isInput {
		return usage(jobErr)
	}
	if out.Audit == nil {
		return jobErr
	}
	shown, err := out.Audit.Report(ctx, out.Run)
	if err := errors.Join(err, u.output.selectKinds(out.Run)); err != nil {
		return errors.Join(err, jobErr)
	}
	if err := errors.Join(u.printAudit(u.output, shown), u.saveReport(ctx, out)); err != nil {
		return errors.Join(err, jobErr)
	}
	return errors.Join(u.verdict(out.Audit.Findings), jobErr)
}

func (u *auditFlags) verdict(findings []audit.Finding) error {
	severe := 0
	for _, finding := range findings {
		if finding.Severity.AtLeast(u.failOn) {
			severe++
		}
	}
	if u.failOn == "" || severe == 0 {
		return nil
	}
	return fmt.Errorf("%w %s: %s", errFailOn, u.failOn, count(severe, "finding"))
}
