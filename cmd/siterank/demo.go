package main

import (
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/demosite"
)

func (a *app) demoCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "demo",
		Short: "Crawl a built-in sample newspaper, served on loopback; needs no network",
		Example: "  siterank demo\n  siterank demo --audit\n  siterank demo --render\n" +
			"  siterank demo --layout 4 --paid-query utm_source=feed --report report.html",
		Args: takes(),
	}
	c := a.addAuditFlags(command)
	withAudit := command.Flags().Bool("audit", false, "audit it too, with a sample campaign and placement report")
	latency := command.Flags().Duration("latency", 10*time.Millisecond, "how long the sample site takes to answer")
	command.RunE = func(command *cobra.Command, _ []string) error {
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
