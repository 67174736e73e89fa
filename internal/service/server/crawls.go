package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"sync/atomic"

	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/placements"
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

// Run runs the pipeline so that the page can watch and stop it.
func (s *Server) Run(ctx context.Context, job pipeline.Job) (*pipeline.Result, error) {
	return s.watched(ctx, job, func(int64) {}, func(context.Context, *pipeline.Result) error { return nil })
}

// watched calls begun with the run's number, and keeps the run live until after has returned.
func (s *Server) watched(ctx context.Context, job pipeline.Job, begun func(run int64),
	after func(context.Context, *pipeline.Result) error,
) (*pipeline.Result, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	live := &liveCrawl{stop: stop}
	job.LiveRanks = func() bool { return live.watchers.Load() > 0 }
	job.OnProgress = func(p pipeline.Progress) {
		if live.progress.Swap(&p) == nil {
			s.mu.Lock()
			s.live[p.Run] = live
			s.mu.Unlock()
			begun(p.Run)
		}
	}
	result, err := pipeline.Run(ctx, job)
	if s.metrics.count(result, err); err == nil {
		err = after(ctx, result)
	}
	if last := live.progress.Load(); last != nil {
		s.mu.Lock()
		delete(s.live, last.Run)
		s.mu.Unlock()
	}
	if err != nil && errors.Is(context.Cause(ctx), schedule.ErrStopped) {
		err = schedule.ErrStopped
	}
	return result, err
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

// applyRemote leaves out the settings that would read this machine's files or take its memory.
func applyRemote(to *settings.Settings, values settings.Values) error {
	for name := range values {
		if slices.Contains([]string{"markers", "max-memory", "max-body-size"}, name) {
			return refusal(http.StatusBadRequest, "%s can be set only on the command line or in the config file", name)
		}
	}
	return badRequest(to.Apply(values))
}

func (c crawlRequest) prepare() (*settings.Settings, *audit.Options, error) {
	const mostConnections = 64
	crawl, options := settings.Default(), audit.DefaultOptions()
	crawl.Crawl.URL, options.Advertisers = c.URL, c.Advertisers
	err := applyRemote(crawl, c.Settings)
	if err == nil && crawl.Crawl.Concurrency > mostConnections {
		err = refusal(http.StatusBadRequest, "concurrency goes up to %d here", mostConnections)
	}
	if err == nil && len(c.Placements) > 0 {
		if _, err = unpack(c.Placements); err == nil {
			options.Rows, _, err = placements.Read(bytes.NewReader(c.Placements), placements.Options{})
		}
	}
	return crawl, options, badRequest(cmp.Or(err, crawl.Check(), options.Prepare()))
}

func (s *Server) startCrawl(_ http.ResponseWriter, r *http.Request) (runNumber, error) {
	request, err := decode[crawlRequest](r)
	if err != nil {
		return runNumber{}, err
	}
	crawl, options, err := request.prepare()
	if err != nil {
		return runNumber{}, err
	}
	select {
	case s.crawls <- struct{}{}:
	default:
		return runNumber{}, refusal(http.StatusTooManyRequests, "%d crawls are under way: wait for one, or stop it", mostCrawls)
	}
	begun, ended := make(chan int64, 1), make(chan error, 1)
	s.background.Go(func() {
		defer func() { <-s.crawls }()
		ctx, cancel := context.WithCancel(s.lifetime)
		defer cancel()
		_, err := s.watched(ctx, pipeline.Job{Settings: crawl, Store: s.Store}, func(run int64) {
			if run == 0 { // it could not be saved, so nobody could ever see it
				cancel()
			} else {
				begun <- run
			}
		}, func(ctx context.Context, result *pipeline.Result) error {
			_, err := audit.RunAndSave(ctx, s.Store, result, options)
			return err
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
