package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"go.uber.org/zap"
	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/internal/web/fetch"
	"github.com/siterank/siterank/store"
)

// Worker is what a process brings to a campaign.
type Worker struct {
	Store *store.Store
	// Overrides take the place of the saved options.
	Overrides settings.Values
	// Network stands in for DNS and sockets, if it is set.
	Network fetch.Network
	// Heartbeat is how often a site's holder shows that it is alive. Zero means every five seconds.
	Heartbeat time.Duration
	// Log may be nil. Do does a site's job; nil means [job.Do].
	Log *zap.Logger
	Do  func(context.Context, job.Job) (job.Outcome, error)
	// OnSite, if set, is told of each site that is done, never concurrently.
	OnSite func(sites.Site)
}

// Campaign is a saved one, open for work.
type Campaign struct {
	Worker
	Entry
	Options *config.Campaign

	commons     *fetch.Commons
	directories map[string]adstxt.Directory
	telling     sync.Mutex
}

// Open reads what the audits of a campaign's sites share.
func (w Worker) Open(ctx context.Context, id int64) (*Campaign, error) {
	e, err := entryOf(ctx, w.Store, id)
	if err != nil {
		return nil, err
	}
	if w.Do == nil {
		w.Do = job.Do
	}
	c := &Campaign{Worker: w, Entry: e, Options: config.DefaultCampaign()}
	if err := cmp.Or(c.Options.Apply(e.header.Options), c.Options.Apply(w.Overrides)); err != nil {
		return nil, fmt.Errorf("read the options of campaign %d: %w", id, err)
	}
	crawl := c.Options.Settings.Crawl
	c.commons = &fetch.Commons{Network: w.Network, PublicOnly: !c.Options.AllowPrivate, Concurrency: crawl.Concurrency, Rate: crawl.Rate}
	var sellers []byte
	if err := w.Store.SQL().QueryRowContext(ctx, "SELECT sellers FROM campaigns WHERE id = $1", id).Scan(&sellers); err != nil {
		return nil, err
	}
	return c, unpack(sellers, func(read map[string]adstxt.Directory) { c.directories = read })
}

// CheckBrowser says if the options need a browser that this machine lacks.
func CheckBrowser(o *config.Campaign) error {
	return job.Job{Plan: pipeline.Plan{Settings: o.Settings}, Audit: o.Audit}.CheckBrowser()
}

// AuditAll audits in this process the sites that are left. A site's own faults go into
// its result. An error is one of ours, such as the database's, and leaves the rest to be resumed.
func (c *Campaign) AuditAll(ctx context.Context) error {
	const mostBrowsers = 2
	waiting, err := takeAll(ctx, c.Store, c.Campaign)
	if err != nil {
		return err
	}
	workers, working := errgroup.WithContext(ctx)
	workers.SetLimit(c.Options.Parallel)
	if c.Options.Settings.Crawl.Render {
		workers.SetLimit(min(c.Options.Parallel, mostBrowsers))
	}
	for i := 0; i < len(waiting) && working.Err() == nil; i++ {
		workers.Go(func() error { return c.Audit(working, waiting[i]) })
	}
	err = cmp.Or(workers.Wait(), ctx.Err())
	if err != nil && !errors.Is(err, ErrTakenOver) {
		_ = Release(context.WithoutCancel(ctx), c.Store, c.Campaign) // Otherwise it shows as running for half a minute more.
	}
	return err
}

// Audit audits one site, and saves its result. It can be repeated from any point.
func (c *Campaign) Audit(ctx context.Context, h Hold) error {
	task, earlier, err := h.task(ctx, c.Store)
	if err != nil {
		return err
	}
	held, release := h.keepAlive(ctx, c.Store, cmp.Or(c.Heartbeat, 5*time.Second))
	defer release()
	o, err := (&attempt{Campaign: c, hold: h, task: task}).run(held, earlier)
	if err = cmp.Or(context.Cause(held), err); err != nil {
		return err
	}
	if err := h.finish(context.WithoutCancel(ctx), c.Store.SQL(), o); err != nil {
		return err
	}
	if c.OnSite != nil {
		c.telling.Lock()
		defer c.telling.Unlock()
		c.OnSite(o.Site)
	}
	return nil
}

// Await waits until others have done a campaign's sites, and tells of its progress on the way.
func Await(ctx context.Context, db *store.Store, id int64, onProgress func(Entry)) error {
	for {
		e, err := entryOf(ctx, db, id)
		switch {
		case errors.Is(err, ErrNone):
			return err
		case err != nil: // The workers outlast a database that is away for a while, and so does this.
		case e.Status == store.Done:
			return nil
		case e.Status == store.Interrupted:
			return fmt.Errorf("campaign %d was stopped: go on with --resume %[1]d", id)
		default:
			onProgress(e)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(250 * time.Millisecond):
		}
	}
}
