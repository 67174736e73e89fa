package server

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/store"
)

const probeTimeout = 5 * time.Second

func (s *Server) health(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), probeTimeout)
	defer cancel()
	if _, err := s.Store.Runs(ctx, store.Filter{Limit: 1}); err != nil {
		fail(w, refusal(http.StatusServiceUnavailable, "the database does not answer"))
		return
	}
	send(w, http.StatusOK, map[string]string{"status": "ok"})
}

// metrics count this process's crawls, and read the sites' state from the
// database, so that it covers a whole fleet.
type metrics struct {
	server  *Server
	handler http.Handler
	crawls  *prometheus.CounterVec
	pages   prometheus.Counter
}

func siteGauge(name, help string) *prometheus.Desc {
	return prometheus.NewDesc("siterank_site_"+name, help, []string{"site"}, nil)
}

var (
	siteBusy    = siteGauge("busy", "Whether a crawl is queued, under way or waiting to be retried.")
	siteNext    = siteGauge("next_run_timestamp_seconds", "When the site is next due.")
	siteSuccess = siteGauge("last_success_timestamp_seconds", "When its latest finished run ended.")
	sitePages   = siteGauge("pages", "The pages of that run.")
)

func newMetrics(s *Server) *metrics {
	m := &metrics{
		server: s,
		crawls: prometheus.NewCounterVec(prometheus.CounterOpts{Name: "siterank_crawls_total", Help: "Crawls that this process ended."}, []string{"status"}),
		pages:  prometheus.NewCounter(prometheus.CounterOpts{Name: "siterank_pages_total", Help: "Pages that this process ranked."}),
	}
	for _, status := range []store.Status{store.Done, store.Interrupted, store.Failed} {
		m.crawls.WithLabelValues(string(status))
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(m, m.crawls, m.pages, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m.handler = promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4})
	return m
}

func (m *metrics) count(result *run.Run, err error) {
	status := store.Done
	if errors.Is(err, context.Canceled) {
		status = store.Interrupted
	} else if err != nil {
		status = store.Failed
	}
	if m.crawls.WithLabelValues(string(status)).Inc(); result != nil {
		m.pages.Add(float64(len(result.Ranks)))
	}
}

func (m *metrics) Describe(out chan<- *prometheus.Desc) {
	for _, description := range []*prometheus.Desc{siteBusy, siteNext, siteSuccess, sitePages} {
		out <- description
	}
}

func (m *metrics) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
	defer cancel()
	states, err := m.server.scheduler.States(ctx)
	runs, runsErr := m.server.Store.Runs(ctx, store.Filter{Status: store.Done, NewestOfSite: true})
	if err := errors.Join(err, runsErr); err != nil {
		out <- prometheus.NewInvalidMetric(siteBusy, err)
		return
	}
	gauge := func(description *prometheus.Desc, value int64, site string) {
		out <- prometheus.MustNewConstMetric(description, prometheus.GaugeValue, float64(value), site)
	}
	for _, site := range m.server.scheduler.Sites {
		state := states[site.Name]
		if gauge(siteBusy, map[bool]int64{true: 1}[state.Busy], site.Name); !state.Due.IsZero() {
			gauge(siteNext, state.Due.Unix(), site.Name)
		}
	}
	for _, run := range runs {
		if run.Site != "" {
			gauge(siteSuccess, run.Updated.Unix(), run.Site)
			gauge(sitePages, int64(run.Pages), run.Site)
		}
	}
}
