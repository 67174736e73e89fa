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
	// The route needs no token, so it leaves the details to the log.
	switch err := s.Store.Check(ctx); {
	case errors.Is(err, store.ErrUnwritable):
		fail(w, refusal(http.StatusServiceUnavailable, "the database cannot be written: its disk may be full"))
	case err != nil:
		fail(w, refusal(http.StatusServiceUnavailable, "the database does not answer"))
	default:
		send(w, http.StatusOK, map[string]string{"status": "ok"})
	}
}

// metrics count this process's crawls, and read the sites' state from the
// database, so that it covers a whole fleet.
type metrics struct {
	server  *Server
	handler http.Handler
	crawls  *prometheus.CounterVec
	pages   prometheus.Counter
}

func siteMetric(name, help string) *prometheus.Desc {
	return prometheus.NewDesc("siterank_site_"+name, help, []string{"site"}, nil)
}

var (
	siteBusy    = siteMetric("busy", "Whether a crawl is queued, under way or waiting to be retried.")
	siteNext    = siteMetric("next_run_timestamp_seconds", "When the site is next due.")
	siteSuccess = siteMetric("last_success_timestamp_seconds", "When its latest finished run ended.")
	sitePages   = siteMetric("pages", "The pages of that run.")

	siteFailures  = siteMetric("failures_total", "Attempts at its crawl or audit that failed, in any process.")
	workersLost   = siteMetric("workers_lost_total", "Workers that fell silent while they crawled it.")
	alertsSent    = siteMetric("alerts_sent_total", "Messages that its webhook took.")
	alertFailures = siteMetric("alert_failures_total", "Attempts to post to its webhook that failed.")
	alertsDropped = siteMetric("alerts_dropped_total", "Messages that were given up.")

	alertsWaiting = prometheus.NewDesc("siterank_alerts_waiting", "Messages that have not arrived yet.", nil, nil)
	databaseUp    = prometheus.NewDesc("siterank_database_up", "Whether the database answers and can be written.", nil, nil)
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
	m.crawls.WithLabelValues(string(status)).Inc()
	if result != nil {
		m.pages.Add(float64(len(result.Ranks)))
	}
}

func (m *metrics) Describe(out chan<- *prometheus.Desc) {
	for _, description := range []*prometheus.Desc{
		siteBusy, siteNext, siteSuccess, sitePages, siteFailures, workersLost,
		alertsSent, alertFailures, alertsDropped, alertsWaiting, databaseUp,
	} {
		out <- description
	}
}

// Collect leaves out what the database holds while that is away, so that the process's own metrics still come.
func (m *metrics) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
	defer cancel()
	gauge := func(description *prometheus.Desc, value int64, site ...string) {
		out <- prometheus.MustNewConstMetric(description, prometheus.GaugeValue, float64(value), site...)
	}
	states, err := m.server.scheduler.States(ctx)
	runs, runsErr := m.server.Store.Runs(ctx, store.Filter{Status: store.Done, NewestOfSite: true})
	waiting, waitingErr := m.server.scheduler.WaitingAlerts(ctx)
	err = errors.Join(err, runsErr, waitingErr)
	gauge(databaseUp, oneIf(err == nil && m.server.Store.Check(ctx) == nil))
	if err != nil {
		return
	}
	gauge(alertsWaiting, int64(waiting))
	for _, site := range m.server.scheduler.Sites {
		state := states[site.Name]
		gauge(siteBusy, oneIf(state.Busy), site.Name)
		if !state.Due.IsZero() {
			gauge(siteNext, state.Due.Unix(), site.Name)
		}
	}
	for site, state := range states {
		for description, count := range map[*prometheus.Desc]int64{
			siteFailures: state.Failures, workersLost: state.WorkersLost,
			alertsSent: state.AlertsSent, alertFailures: state.AlertFailures, alertsDropped: state.AlertsDropped,
		} {
			out <- prometheus.MustNewConstMetric(description, prometheus.CounterValue, float64(count), site)
		}
	}
	for _, run := range runs {
		if run.Site != "" {
			gauge(siteSuccess, run.Updated.Unix(), run.Site)
			gauge(sitePages, int64(run.Pages), run.Site)
		}
	}
}

func oneIf(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}
