package server

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/ranking"
	"github.com/siterank/siterank/internal/report"
	"github.com/siterank/siterank/store"
)

func (s *Server) listRuns(w http.ResponseWriter, r *http.Request) ([]ranking.Run, error) {
	at, err := windowOf(r)
	if err != nil {
		return nil, err
	}
	before, err := number(r, "before", 0, 1, math.MaxInt32)
	if err != nil {
		return nil, err
	}
	runs, err := s.Store.Runs(r.Context(), store.Filter{Site: r.URL.Query().Get("site"), Before: int64(before), Limit: at.offset + at.limit + 1})
	return ranking.Runs(cut(w, r, at, runs)), err
}

func (s *Server) findRun(ctx context.Context, name string) (store.Run, error) {
	if id, err := strconv.ParseInt(name, 10, 64); err == nil {
		return s.Store.Run(ctx, id)
	} else if name != "latest" {
		return store.Run{}, refusal(http.StatusBadRequest, "%q is not a run: give a number or latest", name)
	}
	return s.Store.Latest(ctx)
}

func (s *Server) runStatus(_ http.ResponseWriter, r *http.Request) (ranking.Run, error) {
	run, err := s.findRun(r.Context(), r.PathValue("run"))
	if s.liveCrawl(run.ID) != nil { // its audit may still be under way
		run.Status = store.Running
	}
	return ranking.RunOf(run), err
}

// loadedRun is kept, so that paging through a run reads it once.
type loadedRun struct {
	updated time.Time
	result  pipeline.Result
}

// load returns a copy, whose summary the caller may change.
func (s *Server) load(r *http.Request) (*pipeline.Result, error) {
	const kept = 2
	run, err := s.findRun(r.Context(), r.PathValue("run"))
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	recent := s.recent
	s.mu.Unlock()
	for _, loaded := range recent {
		if loaded.result.Run == run.ID && loaded.updated.Equal(run.Updated) {
			return &loaded.result, nil
		}
	}
	result, err := pipeline.Load(r.Context(), s.Store, run.ID)
	if err != nil {
		return nil, err
	}
	result.Summary.Warnings = slices.Clip(result.Summary.Warnings)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.recent = slices.Clone(ranking.Top(append([]loadedRun{{run.Updated, *result}}, s.recent...), kept))
	return result, nil
}

func (s *Server) loadAudited(r *http.Request) (*pipeline.Result, *audit.Audit, error) {
	result, err := s.load(r)
	if err != nil {
		return nil, nil, err
	}
	found, err := audit.Of(r.Context(), s.Store, result)
	return result, found, err
}

// paged cuts each of a ranking's long lists to the request's window.
func paged(w http.ResponseWriter, r *http.Request, shown *ranking.Ranking) (*ranking.Ranking, error) {
	at, err := windowOf(r)
	shown.Pages, shown.Movers = cut(w, r, at, shown.Pages), cut(w, r, at, shown.Movers)
	if c := shown.Crawl; c != nil {
		c.Redirects, c.Skipped, c.Orphans, c.Broken = cut(w, r, at, c.Redirects), cut(w, r, at, c.Skipped), cut(w, r, at, c.Orphans), cut(w, r, at, c.Broken)
	}
	return shown, err
}

func (s *Server) showRun(w http.ResponseWriter, r *http.Request) (*ranking.Ranking, error) {
	result, err := s.load(r)
	if err != nil {
		return nil, err
	}
	return paged(w, r, result.Ranking())
}

func (s *Server) showAudit(w http.ResponseWriter, r *http.Request) (audit.Report, error) {
	result, found, err := s.loadAudited(r)
	if err != nil {
		return audit.Report{}, err
	}
	shown := found.Report(result)
	at, _ := windowOf(r) // paged reports a fault
	shown.Findings, shown.Placements = cut(w, r, at, shown.Findings), cut(w, r, at, shown.Placements)
	_, err = paged(w, r, shown.Ranking)
	return shown, err
}

func (s *Server) showStructure(w http.ResponseWriter, r *http.Request) (*analysis.Structure, error) {
	result, err := s.load(r)
	if err != nil {
		return nil, err
	}
	at, err := windowOf(r)
	structure := analysis.Of(result).Structure()
	b := &structure.BowTie
	for _, group := range []*analysis.Group{&b.Core, &b.In, &b.Out, &b.Tendrils, &b.Tubes, &b.Disconnected, &structure.DeadEnds} {
		group.Pages = cut(w, r, at, group.Pages)
	}
	return structure, err
}

func (s *Server) explain(w http.ResponseWriter, r *http.Request) (*analysis.Explanation, error) {
	result, err := s.load(r)
	if err != nil {
		return nil, err
	}
	subject := analysis.Of(result)
	page, err := subject.Find(r.URL.Query().Get("page"))
	if err != nil {
		return nil, err
	}
	at, err := windowOf(r)
	explanation := subject.Explain(page)
	explanation.Links = cut(w, r, at, explanation.Links)
	return explanation, err
}

func (s *Server) whatIf(w http.ResponseWriter, r *http.Request) (*ranking.Ranking, error) {
	edits, err := decode[analysis.Edits](r)
	if err != nil {
		return nil, err
	}
	result, err := s.load(r)
	if err != nil {
		return nil, err
	}
	if edits.BoostLinks == 0 {
		edits.BoostLinks = analysis.DefaultBoostLinks
	}
	after, err := analysis.Of(result).WhatIf(r.Context(), edits)
	if err != nil {
		return nil, err
	}
	return paged(w, r, after)
}

func (s *Server) view(_ http.ResponseWriter, r *http.Request) (*report.Data, error) {
	result, found, err := s.loadAudited(r)
	if err != nil {
		return nil, err
	}
	return report.New(result, found), nil
}

func (s *Server) downloadReport(w http.ResponseWriter, r *http.Request) {
	data, err := s.view(w, r)
	if err != nil {
		fail(w, err)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Disposition", fmt.Sprintf(`attachment; filename="siterank-run-%d.html"`, data.Run))
	_ = data.Write(w) // fails only when the client has gone
}

func (s *Server) diff(w http.ResponseWriter, r *http.Request) (*diff.Diff, error) {
	before, err := s.findRun(r.Context(), r.URL.Query().Get("before"))
	after, afterErr := s.findRun(r.Context(), r.URL.Query().Get("after"))
	at, windowErr := windowOf(r)
	if err := cmp.Or(err, afterErr, windowErr); err != nil {
		return nil, err
	}
	d, err := diff.Runs(r.Context(), s.Store, before.ID, after.ID)
	if err != nil {
		return nil, err
	}
	d.Added, d.Removed, d.Unconfirmed = cut(w, r, at, d.Added), cut(w, r, at, d.Removed), cut(w, r, at, d.Unconfirmed)
	d.Changed, d.NewBroken, d.Ads = cut(w, r, at, d.Changed), cut(w, r, at, d.NewBroken), cut(w, r, at, d.Ads)
	return d, nil
}
