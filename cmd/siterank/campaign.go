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
	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/internal/web/fetch"
)

// campaignFlags is a campaign, and what to make of its result.
type campaignFlags struct {
	*app
	options            *config.Campaign
	output             *output
	exclusions, report string
	noSave             bool
	failOn             sites.Advice
	// network is set for the demo.
	network fetch.Network
}

func (a *app) campaignCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "campaign FILE|NUMBER",
		Short: "Audit the sites of a placement report, and say which to stop paying",
		Example: `  siterank campaign placements.csv --exclusions exclude.txt --report campaign.html
  siterank campaign --resume latest
  siterank campaign 3 --format csv`,
	}
	c := &campaignFlags{app: a, options: config.DefaultCampaign(), output: a.outputFlags(command)}
	flags := command.Flags()
	c.options.Flags(flags)
	flags.StringVar(&c.exclusions, "exclusions", "", "write the sites and pages to exclude to this `file`, for the ad platform")
	flags.StringVar(&c.report, "report", "", "also write an HTML report to this `file`")
	flags.BoolVar(&c.noSave, "no-save", false, "write nothing to the database")
	flags.StringVar((*string)(&c.failOn), "fail-on", "", "exit with 3 if a site has this `advice` or worse: review or exclude")
	resume := flags.String("resume", "", "go on with this `campaign`, in place of a file")
	path := flags.String("config", "", "take the campaign from this `file`; flags override its settings")
	name := flags.String("name", "", "run this campaign of the config file once, and send its alerts")
	command.Args = func(command *cobra.Command, args []string) error {
		if *resume != "" || *name != "" {
			return takes()(command, args)
		}
		return takes("a placement report, or a campaign's number")(command, args)
	}
	command.RunE = func(command *cobra.Command, args []string) error {
		ctx, changed := command.Context(), settings.ChangedAmong(flags, c.options.FlagSet())
		file, err := a.loadConfig(*path, *name)
		switch err = cmp.Or(err, c.check()); {
		case err != nil:
			return err
		case *resume != "":
			return c.resume(ctx, *resume, changed)
		case *name != "":
			return c.auditConfigured(ctx, file, *name, changed)
		case isRun(args[0]) && !exists(args[0]):
			return c.show(ctx, args[0])
		}
		return c.auditFile(ctx, args[0])
	}
	return command
}

// check finds now what would otherwise show after the last site.
func (c *campaignFlags) check() error {
	if c.failOn != "" && c.failOn != sites.Review && c.failOn != sites.Exclude {
		return usagef("fail-on %q is not valid: use review or exclude", c.failOn)
	}
	for _, path := range []string{c.report, c.exclusions} {
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return usagef("%s cannot be written: %w", path, err)
		}
	}
	return usage(c.options.Check())
}

func (c *campaignFlags) auditFile(ctx context.Context, path string) error {
	plan := campaign.Plan{Source: filepath.Base(path), Options: c.options}
	var err error
	switch {
	case path == "-":
		plan.Source = "standard input"
		plan.Report, err = placements.Read(c.stdin, c.options.Audit.Report)
	case sameFile(path, c.report) || sameFile(path, c.exclusions):
		err = fmt.Errorf("%s is the placement report, and was left as it is: name another file to write", path)
	default:
		plan.Report, err = placements.ReadFile(path, c.options.Audit.Report)
	}
	if err != nil {
		return usage(err)
	}
	id, err := c.begin(ctx, plan)
	if err != nil {
		return err
	}
	return c.finish(ctx, id, c.work(ctx, id, nil))
}

func (c *campaignFlags) auditConfigured(ctx context.Context, file *config.Config, name string, changed settings.Values) error {
	entry, err := file.Site(name)
	if err == nil && !entry.IsCampaign {
		err = fmt.Errorf("%s is a site: use 'siterank crawl --config FILE --site %[1]s'", name)
	}
	if err != nil {
		return usage(err)
	}
	options, path, err := entry.ResolveCampaign()
	if err == nil {
		c.options, err = options, cmp.Or(options.Apply(changed), options.Check())
	}
	plan := campaign.Plan{Name: name, Source: filepath.Base(path), Options: options}
	if err == nil {
		plan.Report, err = placements.ReadFile(path, options.Audit.Report)
	}
	if err != nil {
		return usage(err)
	}
	id, err := c.begin(ctx, plan)
	if err != nil {
		return err
	}
	if err = c.work(ctx, id, nil); err == nil && !c.noSave {
		err = c.review(ctx, id, entry.Alerts)
	}
	return c.finish(ctx, id, err)
}

// review leaves a campaign unreviewed if its alert could not be sent, so that the next one tells it.
func (c *campaignFlags) review(ctx context.Context, id int64, alerts config.Alerts) error {
	message, err := campaign.Alert(ctx, c.store, id)
	if err == nil && message != nil && alerts.Webhook != "" {
		err = alert.Send(ctx, alerts, message)
	}
	if err != nil {
		return err
	}
	return campaign.MarkReviewed(ctx, c.store.SQL(), id)
}

func (c *campaignFlags) begin(ctx context.Context, plan campaign.Plan) (int64, error) {
	if c.noSave {
		if err := c.useScratchDatabase(); err != nil {
			return 0, err
		}
	}
	db, err := c.openStore(ctx)
	switch {
	case err != nil:
	case c.options.Fleet && !db.IsPostgres():
		err = usage(schedule.ErrNoFleet)
	case !c.options.Fleet:
		err = campaign.CheckBrowser(c.options)
	}
	if err != nil {
		return 0, err
	}
	id, err := campaign.Begin(ctx, db, plan)
	if _, isInput := errors.AsType[*audit.SellersError](err); isInput {
		return 0, usage(err)
	}
	return id, err
}

func (c *campaignFlags) find(ctx context.Context, name string) (campaign.Entry, error) {
	if c.noSave {
		return campaign.Entry{}, usagef("that campaign is in the database: leave out --no-save")
	}
	return c.findCampaign(ctx, name)
}

func (a *app) findCampaign(ctx context.Context, name string) (campaign.Entry, error) {
	db, err := a.openStore(ctx)
	if err != nil {
		return campaign.Entry{}, err
	}
	e, err := campaign.Find(ctx, db, name)
	if errors.Is(err, campaign.ErrNone) {
		return e, usage(err)
	}
	return e, err
}

func (c *campaignFlags) show(ctx context.Context, name string) error {
	e, err := c.find(ctx, name)
	if err != nil {
		return err
	}
	return c.finish(ctx, e.Campaign, nil)
}

func (c *campaignFlags) resume(ctx context.Context, name string, changed settings.Values) error {
	for _, fixed := range []string{"max-sites", "sellers", "url-column", "impressions-column", "cost-column", "decimal-mark"} {
		if changed[fixed] != nil {
			return usagef("--%s was settled when the campaign began: give the report again to change it", fixed)
		}
	}
	e, err := c.find(ctx, name)
	if err != nil {
		return err
	}
	return c.finish(ctx, e.Campaign, c.work(ctx, e.Campaign, changed))
}
