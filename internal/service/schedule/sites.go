package schedule

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/job/campaign"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/sqltx"
)

// In a fleet, each site of a campaign is a job of its own.

type siteArgs struct{ campaign.Place }

func (siteArgs) Kind() string { return "campaign-site" }

// A site's own faults are part of its result, so a retry is for a worker that lacks its database or a browser.
func (siteArgs) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: siteQueue, MaxAttempts: 3}
}

type siteJob = river.Job[siteArgs]

type siteWorker struct {
	river.WorkerDefaults[siteArgs]
	*Service

	mu sync.Mutex
	// recent are the campaigns last worked on, so that their sites share one reading of sellers.json and one limit for each server.
	recent []*campaign.Campaign
}

// Timeout leaves the limit to the campaign.
func (*siteWorker) Timeout(*siteJob) time.Duration { return -1 }

func (w *siteWorker) Work(ctx context.Context, queued *siteJob) error {
	c, err := w.open(ctx, queued.Args.Campaign)
	if err == nil {
		err = c.Audit(ctx, campaign.Hold{Place: queued.Args.Place, Holder: queued.ID})
	}
	switch {
	case err == nil || errors.Is(err, campaign.ErrTakenOver) || errors.Is(err, campaign.ErrNone):
		return nil
	case ctx.Err() != nil:
		return river.JobSnooze(0)
	}
	w.Log.Warn("a campaign's site could not be audited", zap.Int64("campaign", queued.Args.Campaign), zap.Error(err))
	return storable(err)
}

func (w *siteWorker) open(ctx context.Context, id int64) (*campaign.Campaign, error) {
	const kept = 2
	w.mu.Lock()
	defer w.mu.Unlock()
	if at := slices.IndexFunc(w.recent, func(c *campaign.Campaign) bool { return c.Campaign == id }); at >= 0 {
		return w.recent[at], nil
	}
	c, err := w.campaignWorker().Open(ctx, id)
	if err == nil {
		w.recent = top.First(append([]*campaign.Campaign{c}, w.recent...), kept)
	}
	return c, err
}

func (s *Service) campaignWorker() campaign.Worker {
	return campaign.Worker{
		Store: s.store, Do: s.Do, Heartbeat: s.Lease / 6, Log: s.Log.WithOptions(zap.IncreaseLevel(zap.WarnLevel)),
		OnSite: func(done sites.Site) {
			s.Log.Info("audited", zap.String("site", done.Name), zap.String("advice", string(done.Advice)))
		},
	}
}

// ErrNoFleet is returned for a campaign that is to be shared through SQLite.
var ErrNoFleet = errors.New("--fleet needs --db postgres://…, and 'siterank worker' running on that database")

// ShareSites gives a job to each site of a campaign that is not done and has none.
func (s *Service) ShareSites(ctx context.Context, id int64) error {
	if !s.store.IsPostgres() {
		return ErrNoFleet
	}
	return sqltx.Run(ctx, s.store.SQL(), func(tx *sql.Tx) error {
		waiting, err := campaign.Waiting(ctx, tx, id)
		for i := 0; i < len(waiting) && err == nil; i++ {
			if waiting[i].Holder <= 0 {
				err = s.assignSite(ctx, tx, waiting[i])
			}
		}
		return err
	})
}

func (s *Service) assignSite(ctx context.Context, tx *sql.Tx, h campaign.Hold) error {
	inserted, err := s.queue.InsertTx(ctx, tx, siteArgs{h.Place}, nil)
	if err != nil {
		return err
	}
	return h.PassTo(ctx, tx, inserted.Job.ID)
}

// rescueSites gives the sites of dead workers to new jobs.
func (s *Service) rescueSites(ctx context.Context) error {
	since := time.Now().Add(-s.Lease)
	silent, err := campaign.Silent(ctx, s.store, since)
	if err != nil || len(silent) == 0 {
		return err
	}
	// Most of them only wait their turn, and are not worth a question each.
	waiting, err := s.waitingJobs(ctx)
	for i := 0; i < len(silent) && err == nil; i++ {
		var isLost bool
		if !waiting[silent[i].Holder] {
			isLost, err = s.isLost(ctx, silent[i].Holder, since)
		}
		if isLost {
			err = s.requeueSite(ctx, silent[i], since)
		}
	}
	return err
}

func (s *Service) waitingJobs(ctx context.Context) (map[int64]bool, error) {
	const most = 10_000
	list, err := s.queue.JobList(ctx, river.NewJobListParams().Queues(siteQueue).States(rivertype.JobStateAvailable).First(most))
	if err != nil {
		return nil, err
	}
	waiting := map[int64]bool{}
	for _, queued := range list.Jobs {
		waiting[queued.ID] = true
	}
	return waiting, nil
}

func (s *Service) requeueSite(ctx context.Context, h campaign.Hold, since time.Time) error {
	err := sqltx.Run(ctx, s.store.SQL(), func(tx *sql.Tx) error {
		isGivenUp, err := h.Lose(ctx, tx, since)
		if err == nil {
			err = s.cancelJob(ctx, tx, h.Holder)
		}
		if err != nil || isGivenUp {
			return err
		}
		s.Log.Warn("a worker fell silent, and its site is queued again", zap.Int64("campaign", h.Campaign))
		return s.assignSite(ctx, tx, h)
	})
	if errors.Is(err, campaign.ErrTakenOver) { // Another process was first.
		return nil
	}
	return err
}

// AuditCampaign sees a campaign's sites through: in this process, or by the fleet if its options say so.
func (s *Service) AuditCampaign(ctx context.Context, id int64, overrides settings.Values) error {
	worker := s.campaignWorker()
	worker.Overrides = overrides
	c, err := worker.Open(ctx, id)
	if err != nil {
		return err
	}
	if !c.Options.Fleet {
		return c.AuditAll(ctx)
	}
	if err := s.ShareSites(ctx, id); err != nil {
		return err
	}
	return campaign.Await(ctx, s.store, id, func(campaign.Entry) {})
}
