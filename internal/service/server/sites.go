package server

import (
	"net/http"
	"slices"
	"time"

	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/store"
)

type siteState struct {
	Name     string    `json:"name"`
	URL      string    `json:"url"`
	Schedule string    `json:"schedule"`
	Next     time.Time `json:"next,omitzero"`
	// Busy says that a crawl is queued, under way or waiting to be retried.
	Busy   bool           `json:"busy"`
	Latest *history.Entry `json:"latest"`
	// IsCampaign is set on a configured campaign, which has no URL and no run of its own.
	IsCampaign bool `json:"campaign,omitempty"`
}

func (s *Server) listSites(w http.ResponseWriter, r *http.Request) ([]siteState, error) {
	at, err := windowOf(r)
	if err != nil {
		return nil, err
	}
	states, err := s.scheduler.States(r.Context())
	if err != nil {
		return nil, err
	}
	latest, err := s.Store.Runs(r.Context(), store.Filter{NewestOfSite: true})
	list := []siteState{}
	for _, site := range cut(w, r, at, s.scheduler.Sites) {
		state := siteState{Name: site.Name, URL: site.URL, Schedule: site.Schedule, Next: states[site.Name].Due.UTC(), Busy: states[site.Name].Busy}
		state.IsCampaign = site.IsCampaign
		if i := slices.IndexFunc(latest, func(run store.Run) bool { return run.Site == site.Name }); i >= 0 {
			state.Latest = new(history.EntryOf(latest[i]))
		}
		list = append(list, state)
	}
	return list, err
}

func (s *Server) crawlSite(_ http.ResponseWriter, r *http.Request) (map[string]string, error) {
	name := r.PathValue("site")
	if _, err := (&config.Config{Sites: s.scheduler.Sites}).Site(name); err != nil {
		return nil, statusError{http.StatusNotFound, err}
	}
	return map[string]string{"queued": name}, s.scheduler.Start(r.Context(), name)
}
