package server

import (
	"cmp"
	"context"
	"math"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/store"
)

func (s *Server) listRuns(w http.ResponseWriter, r *http.Request) ([]history.Entry, error) {
	at, err := windowOf(r)
	if err != nil {
		return nil, err
	}
	before, err := number(r, "before", 0, 1, math.MaxInt32)
	if err != nil {
		return nil, err
	}
	site, err := textParameter(r, "site")
	if err != nil {
		return nil, err
	}
	runs, err := s.Store.Runs(r.Context(), store.Filter{Site: site, Before: int64(before), Limit: at.offset + at.limit + 1})
	return history.Entries(cut(w, r, at, runs)), err
}

func (s *Server) findRun(ctx context.Context, name string) (store.Run, error) {
	if id, err := strconv.ParseInt(name, 10, 64); err == nil {
		return s.Store.Run(ctx, id)
	} else if name != "latest" {
		return store.Run{}, refusal(http.StatusBadRequest, "%q is not a run: give a number or latest", name)
	}
	return s.Store.Latest(ctx)
}

func (s *Server) runStatus(_ http.ResponseWriter, r *http.Request) (history.Entry, error) {
	run, err := s.findRun(r.Context(), r.PathValue("run"))
	if s.liveCrawl(run.ID) != nil { // its audit may still be under way
		run.Status = store.Running
	}
	return history.EntryOf(run), err
}

// loadedRun is kept, so that paging through a run reads it once.
type loadedRun struct {
	updated time.Time
	result  run.Run
}

// viewOf reads the parameters that choose a model, or some kinds of page.
func viewOf(r *http.Request) (view history.View, err error) {
	query := r.URL.Query()
	view.Settings = settings.Values{}
	for _, name := range []string{"model", "content-share"} {
		if query.Has(name) {
			view.Settings[name] = settings.Value{query.Get(name)}
		}
	}
	if query.Has("kind") {
		err = view.Kinds.Set(query.Get("kind"))
	}
	trial := settings.Default()
	return view, badRequest(cmp.Or(err, trial.Apply(view.Settings), trial.Check()))
}

// load returns the request's run, under the model that it asks for, and the pages to show of it.
func (s *Server) load(r *http.Request) (*run.Run, run.Shown, error) {
	view, err := viewOf(r)
	if err != nil {
		return nil, nil, err
	}
	loaded, err := s.loadAsSaved(r)
	if err != nil {
		return nil, nil, err
	}
	if err := loaded.RankWith(r.Context(), view.Settings); err != nil {
		return nil, nil, err
	}
	shown, err := view.Kinds.On(loaded)
	return loaded, shown, err
}

// loadAsSaved returns a copy, which the caller may rank again.
func (s *Server) loadAsSaved(r *http.Request) (*run.Run, error) {
	const kept = 2
	stored, err := s.findRun(r.Context(), r.PathValue("run"))
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	recent := s.recent
	s.mu.Unlock()
	for _, loaded := range recent {
		if loaded.result.ID == stored.ID && loaded.updated.Equal(stored.Updated) {
			return &loaded.result, nil
		}
	}
	result, err := history.Load(r.Context(), s.Store, stored.ID)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.recent = slices.Clone(top.First(append([]loadedRun{{stored.Updated, *result}}, s.recent...), kept))
	return result, nil
}
