// Package server is the web page and the JSON API behind it.
package server

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"net"
	"net/http"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/report"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/store"
)

//go:embed assets
var assets embed.FS

// What one server takes on at once.
const (
	mostCrawls      = 2  // from the page; scheduled ones have their workers
	mostConnections = 64 // of each of those
	mostQuestions   = 2
	mostWatchers    = 64
	largestUpload   = 16 << 20
)

// Options configure a server.
type Options struct {
	Address, Token string
	Store          *store.Store
	Log            *zap.Logger
	// OnlyMonitoring leaves out all but /healthz and /metrics, for a worker.
	OnlyMonitoring bool
}

// Server is a listening socket and the crawls that its process has under way.
type Server struct {
	Options
	listener  net.Listener
	scheduler *schedule.Service
	metrics   *metrics

	crawls, questions, watchers chan struct{}
	background                  sync.WaitGroup
	lifetime                    context.Context // crawls outlive their requests

	mu     sync.Mutex
	live   map[int64]*liveCrawl
	recent []loadedRun

	// liveCampaigns has the numbers of those that were started from the page, while they are under way.
	liveCampaigns sync.Map

	factors analysis.Kept
}

// Listen opens the socket.
func Listen(ctx context.Context, o Options) (*Server, error) {
	if err := CheckAddress(o.Address, o.Token); err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", o.Address)
	if err != nil {
		return nil, fmt.Errorf("%w: choose another address with --listen", err)
	}
	s := &Server{
		Options: o, listener: listener, live: map[int64]*liveCrawl{},
		crawls: make(chan struct{}, mostCrawls), questions: make(chan struct{}, mostQuestions), watchers: make(chan struct{}, mostWatchers),
	}
	s.metrics = newMetrics(s)
	return s, nil
}

// URL is where the page is.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() + "/" }

// Close is for a server that will not serve after all.
func (s *Server) Close() error { return s.listener.Close() }

// Serve answers until ctx ends, and then waits for its crawls to be saved.
func (s *Server) Serve(ctx context.Context, scheduler *schedule.Service) error {
	s.scheduler, s.lifetime = scheduler, ctx
	web := &http.Server{
		Handler: s.guard(s.routes()), BaseContext: func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: zap.NewStdLog(s.Log),
	}
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(s.listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
		patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
		defer cancel()
		_ = web.Shutdown(patience) // Close ends what is left
	}
	err = errors.Join(err, web.Close())
	s.background.Wait()
	return err
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		fail(w, refusal(http.StatusNotFound, "there is no route %s %s", r.Method, r.URL.Path))
	})
	mux.HandleFunc("GET /healthz", s.health)
	mux.Handle("GET /metrics", s.metrics.handler)
	if s.OnlyMonitoring {
		return mux
	}

	mux.Handle("GET /{$}", file("text/html", report.Join(assets, "index.html")))
	mux.Handle("GET /style.css", file("text/css", report.Style()))
	mux.Handle("GET /views.js", file("text/javascript", report.Script()))
	scripts := []string{"forms.js", "home.js", "run.js", "campaigns.js", "diff.js", "editor.js", "playground.js", "app.js"}
	mux.Handle("GET /app.js", file("text/javascript", report.Join(assets, scripts...)))
	mux.Handle("GET /licence.txt", file("text/plain", report.Licence()))
	mux.Handle("GET /session", answer(s.session))
	mux.Handle("POST /session", answer(s.signIn))

	mux.Handle("GET /api/sites", answer(s.listSites))
	mux.Handle("POST /api/sites/{site}/crawl", answer(s.crawlSite))
	mux.Handle("GET /api/runs", answer(s.listRuns))
	mux.Handle("POST /api/runs", answer(s.startCrawl))
	mux.Handle("GET /api/runs/{run}/status", answer(s.runStatus))
	mux.Handle("POST /api/runs/{run}/stop", answer(s.stopCrawl))
	mux.HandleFunc("GET /api/runs/{run}/events", s.events)

	mux.Handle("GET /api/runs/{run}", s.question(answer(s.showRun)))
	mux.Handle("GET /api/runs/{run}/audit", s.question(answer(s.showAudit)))
	mux.Handle("GET /api/runs/{run}/structure", s.question(answer(s.showStructure)))
	mux.Handle("GET /api/runs/{run}/explain", s.question(answer(s.explain)))
	mux.Handle("POST /api/runs/{run}/whatif", s.question(answer(s.whatIf)))
	mux.Handle("GET /api/runs/{run}/report", s.question(http.HandlerFunc(s.downloadReport)))
	mux.Handle("GET /api/runs/{run}/view", s.question(answer(s.view)))
	mux.Handle("GET /api/diff", s.question(answer(s.diff)))
	mux.Handle("POST /api/rank", s.question(answer(s.rankGraph)))

	mux.Handle("GET /api/campaigns", answer(s.listCampaigns))
	mux.Handle("POST /api/campaigns", s.question(answer(s.startCampaign)))
	mux.Handle("GET /api/campaigns/{campaign}/status", answer(s.findCampaign))
	mux.Handle("POST /api/campaigns/{campaign}/stop", answer(s.stopCampaign))
	mux.Handle("POST /api/campaigns/{campaign}/resume", answer(s.resumeCampaign))
	mux.Handle("GET /api/campaigns/{campaign}", s.question(answer(s.showCampaign)))
	mux.Handle("GET /api/campaigns/{campaign}/view", s.question(answer(s.viewCampaign)))
	mux.Handle("GET /api/campaigns/{campaign}/report", s.question(http.HandlerFunc(s.downloadCampaignReport)))
	mux.Handle("GET /api/campaigns/{campaign}/exclusions", s.question(http.HandlerFunc(s.downloadExclusions)))
	return mux
}

func file(contentType string, content []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType+"; charset=utf-8")
		_, _ = w.Write(content) // fails only when the client has gone
	}
}
