package main

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/demosite"
	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/run/settings"
)

func (a *app) demoCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "demo",
		Short: "Crawl a built-in sample newspaper, served on loopback; needs no network",
		Example: "  siterank demo\n  siterank demo --campaign\n  siterank demo --audit\n  siterank demo --render\n" +
			"  siterank demo --layout 4 --paid-query utm_source=feed --report report.html",
		Args: takes(),
	}
	c := a.addAuditFlags(command)
	withAudit := command.Flags().Bool("audit", false, "audit it too, with a sample campaign and placement report")
	asCampaign := command.Flags().Bool("campaign", false, "audit a sample campaign on a dozen built-in sites instead")
	exclusions := command.Flags().String("exclusions", "", "with --campaign, write the sites and pages to exclude to this `file`")
	config.DefaultCampaign().SizeFlags(command.Flags())
	latency := command.Flags().Duration("latency", 10*time.Millisecond, "how long the sample site takes to answer")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if *asCampaign {
			return c.demoCampaign(command, *exclusions, *latency)
		}
		if *exclusions != "" {
			return usagef("--exclusions needs --campaign")
		}
		url, stop, err := demosite.Serve(command.Context(), *latency)
		if err != nil {
			return err
		}
		c.job.Settings.Crawl.URL = url
		if !*withAudit && c.job.Audit.Layout == 0 {
			return errors.Join(c.crawlAndRank(command.Context()), stop())
		}
		if err = addDemoCampaign(c.job.Audit, url); err == nil {
			err = c.crawlAndAudit(command.Context())
		}
		return errors.Join(err, stop())
	}
	return command
}

func addDemoCampaign(o *audit.Options, url string) error {
	o.Advertisers = append(o.Advertisers, demosite.Advertiser)
	o.Sellers = append(o.Sellers, demosite.SellersSystem+"="+url+demosite.SellersPath)
	if o.Layout > 0 {
		return o.ReadPlacements(strings.NewReader(demosite.LayoutReport))
	}
	return o.ReadPlacements(strings.NewReader(demosite.PlacementReport))
}

func (u *auditFlags) demoCampaign(command *cobra.Command, exclusions string, latency time.Duration) error {
	ctx := command.Context()
	c := &campaignFlags{app: u.app, options: config.DefaultCampaign(), output: u.output, exclusions: exclusions, report: u.report, noSave: u.noSave}
	if u.failOn != "" {
		c.failOn = cmp.Or(map[audit.Severity]sites.Advice{audit.High: sites.Exclude}[u.failOn], sites.Review)
	}
	if err := cmp.Or(usage(c.options.Apply(settings.ChangedAmong(command.Flags(), c.options.FlagSet()))), c.check()); err != nil {
		return err
	}
	sample, err := placements.Read(strings.NewReader(demosite.CampaignReport), placements.Options{})
	if err != nil {
		return err
	}
	network, stop, err := demosite.NewMarket().Serve(ctx, latency)
	if err != nil {
		return err
	}
	c.network = network
	id, err := c.begin(ctx, campaign.Plan{Source: "A sample campaign", Report: sample, Options: c.options})
	if err == nil {
		err = c.finish(ctx, id, c.work(ctx, id, nil))
	}
	return errors.Join(err, stop())
}
