package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync/atomic"

	"go.uber.org/zap"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/job"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/store"
)

// liveCrawl is a crawl under way in this process.
type liveCrawl struct {
	progress atomic.Pointer[pipeline.Progress]
	watchers atomic.Int32
	stop     context.CancelCauseFunc
}

func (s *Server) liveCrawl(run int64) *liveCrawl {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.live[run]
}

// Do does a job so that the page can watch and stop it. The run counts as live until its audit is saved.
func (s *Server) Do(ctx context.Context, j job.Job) (job.Outcome, error) {
	return s.watched(ctx, j, func(int64) {})
}

// watched calls begun with the run's number, as soon as it has one.
func (s *Server) watched(ctx context.Context, j job.Job, begun func(id int64)) (job.Outcome, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	live := &liveCrawl{stop: stop}
	j.LiveRanks = func() bool { return live.watchers.Load() > 0 }
	j.OnCrawled = s.metrics.count
	alsoTell := j.OnProgress
	j.OnProgress = func(p pipeline.Progress) {
		if alsoTell != nil {
			alsoTell(p)
		}
		if live.progress.Swap(&p) == nil {
			s.mu.Lock()
			s.live[p.Run] = live
			s.mu.Unlock()
			begun(p.Run)
		}
	}
	out, err := job.Do(ctx, j)
	if last := live.progress.Load(); last != nil {
		s.mu.Lock()
		delete(s.live, last.Run)
		s.mu.Unlock()
	}
	if err != nil && errors.Is(context.Cause(ctx), schedule.ErrStopped) {
		err = schedule.ErrStopped
	}
	return out, err
}

type crawlRequest struct {
	URL         string          `json:"url"`
	Settings    settings.Values `json:"settings"`
	Advertisers []string        `json:"advertisers"`
	// Placements is a report's bytes, in base64.
	Placements []byte `json:"placements"`
}

type runNumber struct {
	Run int64 `json:"run"`
}

// localOnly are the settings that would read this machine's files, run its programs or take its memory.
var localOnly = []string{"markers", "browser", "placements", "sellers", "max-memory", "max-body-size"}

func checkRemote(values settings.Values) error {
	for name := range values {
		if slices.Contains(localOnly, name) {
			return refusal(http.StatusBadRequest, "%s can be set only on the command line or in the config file", name)
		}
	}
	return nil
}

func applyRemote(to *settings.Settings, values settings.Values) error {
	if err := checkRemote(values); err != nil {
		return err
	}
	return badRequest(to.Apply(values))
}

// applyAudit sets the values that are an audit's options, and returns the others.
func applyAudit(to *audit.Options, values settings.Values) (others settings.Values, err error) {
	if err := checkRemote(values); err != nil {
		return nil, err
	}
	flags := pflag.NewFlagSet("audit", pflag.ContinueOnError)
	to.Flags(flags)
	return settings.SetKnown(flags, values)
}

func (c crawlRequest) job() (job.Job, error) {
	j := job.Job{Plan: pipeline.Plan{Settings: settings.Default()}, Audit: audit.DefaultOptions()}
	j.Settings.Crawl.URL = c.URL
	j.Audit.Advertisers = c.Advertisers
	crawlValues, err := applyAudit(j.Audit, c.Settings)
	if err != nil {
		return j, err
	}
	if err := applyRemote(j.Settings, crawlValues); err != nil {
		return j, err
	}
	if j.Settings.Crawl.Concurrency > mostConnections {
		return j, fmt.Errorf("concurrency goes up to %d here", mostConnections)
	}
	if len(c.Placements) > 0 {
		if _, err := unpack(c.Placements); err != nil {
			return j, err
		}
		if err := j.Audit.ReadPlacements(bytes.NewReader(c.Placements)); err != nil {
			return j, err
		}
	}
	return j, cmp.Or(pipeline.Check(j.Settings), j.Audit.Prepare())
}

func (s *Server) takeCrawlSlot() error {
	select {
	case s.crawls <- struct{}{}:
		return nil
	default:
		return refusal(http.StatusTooManyRequests, "%d crawls are under way: wait for one, or stop it", mostCrawls)
	}
}

func (s *Server) startCrawl(_ http.ResponseWriter, r *http.Request) (runNumber, error) {
	request, err := decode[crawlRequest](r)
	if err != nil {
		return runNumber{}, err
	}
	j, err := request.job()
	if err != nil {
		return runNumber{}, badRequest(err)
	}
	j.Store = s.Store
	if err := s.takeCrawlSlot(); err != nil {
		return runNumber{}, err
	}
	begun, ended := make(chan int64, 1), make(chan error, 1)
	s.background.Go(func() {
		defer func() { <-s.crawls }()
		ctx, cancel := context.WithCancel(s.lifetime)
		defer cancel()
		_, err := s.watched(ctx, j, func(id int64) {
			if id == 0 { // The run could not be saved, so nobody could ever see it.
				cancel()
			} else {
				begun <- id
			}
		})
		if ended <- err; err != nil {
			s.Log.Info("a crawl from the page ended early", zap.Error(err))
		}
	})
	select {
	case run := <-begun:
		return runNumber{run}, nil
	case err := <-ended:
		if len(begun) > 0 {
			return runNumber{<-begun}, nil
		}
		return runNumber{}, err
	}
}

func (s *Server) stopCrawl(_ http.ResponseWriter, r *http.Request) (runNumber, error) {
	run, err := s.findRun(r.Context(), r.PathValue("run"))
	if err != nil {
		return runNumber{}, err
	}
	live := s.liveCrawl(run.ID)
	if live == nil && run.Scheduled && run.Status == store.Running {
		return runNumber{run.ID}, s.scheduler.Stop(r.Context(), run.Site)
	} else if live == nil {
		return runNumber{}, refusal(http.StatusConflict, "run %d is not being crawled by this process", run.ID)
	}
	live.stop(schedule.ErrStopped)
	return runNumber{run.ID}, nil
}
