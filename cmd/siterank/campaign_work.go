package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/report"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/internal/text/tabular"
)

// work audits the sites that are left, here or through the fleet.
func (c *campaignFlags) work(ctx context.Context, id int64, changed settings.Values) error {
	worker := campaign.Worker{Store: c.store, Network: c.network, Log: c.logger()}
	worker.Overrides = settings.Values{"browser": {c.options.Settings.Crawl.Browser}}
	maps.Copy(worker.Overrides, changed)
	open, err := worker.Open(ctx, id)
	if err != nil {
		return err
	}
	if !c.noSave {
		fmt.Fprintf(c.stderr, "campaign %d: %s to audit\n", id, count(open.Sites-open.Done, "site"))
	}
	if open.Options.Fleet {
		return c.leaveToFleet(ctx, id)
	}
	open.OnSite = func(s sites.Site) {
		open.Done++
		fmt.Fprintf(c.stderr, "%d/%d %s: %s\n", open.Done, open.Sites, tabular.Plain(s.Name), adviceOrState(s))
	}
	return open.AuditAll(ctx)
}

func (c *campaignFlags) leaveToFleet(ctx context.Context, id int64) error {
	const patience = 30 * time.Second
	service, err := schedule.New(ctx, c.store, schedule.Options{Log: c.logger(), Lease: schedule.DefaultLease})
	if err == nil {
		err = service.ShareSites(ctx, id)
	}
	if err != nil {
		return err
	}
	done, lastNews := 0, time.Now()
	return campaign.Await(ctx, c.store, id, func(e campaign.Entry) {
		switch {
		case e.Done > done:
			fmt.Fprintf(c.stderr, "%d/%d sites are done\n", e.Done, e.Sites)
		case e.Done == 0 && time.Since(lastNews) > patience:
			c.note("note", "no site is done yet: is 'siterank worker' running on this database?")
		default:
			return
		}
		done, lastNews = e.Done, time.Now()
	})
}

// finish shows a campaign as far as it has got, and returns the error of its work, or else the verdict of --fail-on.
func (c *campaignFlags) finish(ctx context.Context, id int64, workErr error) error {
	ctx = context.WithoutCancel(ctx)
	result, err := campaign.Load(ctx, c.store, id)
	if err != nil {
		return errors.Join(workErr, err)
	}
	layouts, err := campaign.Layouts(ctx, c.store, result)
	if c.noSave {
		forgetNumbers(result)
	}
	c.note("note", result.Notes...)
	err = errors.Join(err, printCampaign(c.output, result))
	if result.Pending > 0 && !c.noSave {
		c.note("note", fmt.Sprintf("%s still to be audited: go on with 'siterank campaign --resume %d'", count(result.Pending, "site"), id))
	}
	if c.exclusions != "" {
		list := result.Exclusions()
		c.note("note", list.Notes...)
		err = errors.Join(err, c.writeNamed("exclusions", c.exclusions, list.Write))
	}
	if c.report != "" {
		err = errors.Join(err, c.writeNamed("report", c.report, report.NewCampaign(result, layouts).Write))
	}
	return cmp.Or(errors.Join(workErr, err), c.verdict(result))
}

// forgetNumbers is for a campaign whose database is about to go.
func forgetNumbers(r *sites.Result) {
	r.Campaign = 0
	for _, s := range r.Sites {
		if s.Evidence != nil {
			s.Run = 0
		}
	}
}

func (c *campaignFlags) verdict(r *sites.Result) error {
	bad := r.ByAdvice[sites.Exclude].Sites
	if c.failOn == sites.Review {
		bad += r.ByAdvice[sites.Review].Sites
	}
	if c.failOn == "" || bad == 0 {
		return nil
	}
	return fmt.Errorf("%w %s: %s", errFailOn, c.failOn, count(bad, "site"))
}
