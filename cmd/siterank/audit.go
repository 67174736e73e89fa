package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
)

var errFailOn = errors.New("--fail-on")

// auditing is a crawl, or a saved run, and its audit.
type auditing struct {
	*crawling
	options *audit.Options
	failOn  audit.Severity
}

func (a *app) auditFlags(command *cobra.Command) *auditing {
	u := &auditing{crawling: a.crawlFlags(command), options: audit.DefaultOptions()}
	u.options.Flags(command.Flags())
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
	u := a.auditFlags(command)
	u.configFlags(command)
	command.Args = func(command *cobra.Command, args []string) error {
		if u.config.name != "" {
			return takes()(command, args)
		}
		return takes("a URL or a run")(command, args)
	}
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := u.applyConfig(command); err != nil {
			return err
		}
		if u.options = u.config.audit; len(args) == 0 {
			return u.crawlAndAudit(command.Context())
		} else if !isRun(args[0]) {
			u.settings.Crawl.URL = args[0]
			return u.crawlAndAudit(command.Context())
		}
		if err := u.options.Prepare(); err != nil {
			return usage(err)
		}
		r, err := a.loadRunWith(command, args[0])
		if err == nil && r.Ranks == nil {
			err = r.Rerank(command.Context())
		}
		if err != nil {
			return err
		}
		// An audit under other settings is not that of the saved run.
		changed := settings.Changed(command.Flags())
		u.noSave = u.noSave || changed["damping"] != nil || changed["nofollow"] != nil
		return u.audit(command.Context(), r)
	}
	return command
}

func (u *auditing) crawlAndAudit(ctx context.Context) error {
	if err := u.options.Prepare(); err != nil {
		return usage(err)
	}
	if u.settings.Crawl.SkipAds {
		return usagef("an audit needs the ads: leave out --no-ads")
	}
	r, err := u.crawl(ctx)
	if r == nil {
		return err
	}
	if ctx.Err() != nil {
		return errors.Join(u.present(ctx, r), err)
	}
	return errors.Join(u.audit(ctx, r), err)
}

func (u *auditing) audit(ctx context.Context, r *pipeline.Result) error {
	if r.Settings.Crawl.SkipAds {
		return usagef("run %d was made with --no-ads: audit its URL instead", r.Run)
	}
	found, err := audit.Run(ctx, r, u.options)
	if _, isInput := errors.AsType[*audit.SellersError](err); isInput {
		return usage(err)
	} else if err != nil {
		return err
	}
	err = errors.Join(u.printAudit(u.output, found.Report(r)), u.saveReport(ctx, r, found))
	if !u.noSave && r.Run != 0 {
		err = errors.Join(err, found.Save(ctx, u.store, r.Run))
	}
	severe := slices.DeleteFunc(slices.Clone(found.Findings), func(f audit.Finding) bool { return !f.Severity.AtLeast(u.failOn) })
	if err == nil && u.failOn != "" && len(severe) > 0 {
		return fmt.Errorf("%w %s: %s", errFailOn, u.failOn, count(len(severe), "finding"))
	}
	return err
}
