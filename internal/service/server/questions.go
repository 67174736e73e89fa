package server

import (
	"cmp"
	"fmt"
	"net/http"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/report"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
)

// paged cuts each of a ranking's long lists to the request's window.
func paged(w http.ResponseWriter, r *http.Request, shown *ranking.Ranking, pages run.Shown) (*ranking.Ranking, error) {
	shown.Keep(pages)
	at, err := windowOf(r)
	shown.Pages, shown.Movers = cut(w, r, at, shown.Pages), cut(w, r, at, shown.Movers)
	if c := shown.Crawl; c != nil {
		c.Redirects, c.Skipped, c.Orphans, c.Broken = cut(w, r, at, c.Redirects), cut(w, r, at, c.Skipped), cut(w, r, at, c.Orphans), cut(w, r, at, c.Broken)
		c.Soft404s = cut(w, r, at, c.Soft404s)
	}
	return shown, err
}

func (s *Server) showRun(w http.ResponseWriter, r *http.Request) (*ranking.Ranking, error) {
	result, shown, err := s.load(r)
	if err != nil {
		return nil, err
	}
	return paged(w, r, ranking.Of(result), shown)
}

func (s *Server) showAudit(w http.ResponseWriter, r *http.Request) (audit.Report, error) {
	result, shown, err := s.load(r)
	if err != nil {
		return audit.Report{}, err
	}
	found, err := history.Audit(r.Context(), s.Store, result)
	if err != nil {
		return audit.Report{}, err
	}
	audited, err := found.Report(r.Context(), result)
	if err != nil {
		return audit.Report{}, err
	}
	audited.Keep(shown)
	at, _ := windowOf(r) // If the window is faulty, paged reports it.
	audited.Findings, audited.Placements = cut(w, r, at, audited.Findings), cut(w, r, at, audited.Placements)
	_, err = paged(w, r, audited.Ranking, nil)
	return audited, err
}

func (s *Server) showStructure(w http.ResponseWriter, r *http.Request) (*analysis.Structure, error) {
	result, shown, err := s.load(r)
	if err != nil {
		return nil, err
	}
	at, err := windowOf(r)
	structure := analysis.Of(result).Structure()
	structure.Keep(shown)
	b := &structure.BowTie
	for _, group := range []*analysis.Group{&b.Core, &b.In, &b.Out, &b.Tendrils, &b.Tubes, &b.Disconnected, &structure.DeadEnds} {
		group.Pages = cut(w, r, at, group.Pages)
	}
	return structure, err
}

func (s *Server) explain(w http.ResponseWriter, r *http.Request) (*analysis.Explanation, error) {
	result, shown, err := s.load(r)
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
	explanation.Links = cut(w, r, at, run.Only(shown, explanation.Links, func(c analysis.Contribution) string { return c.From }))
	return explanation, err
}

func (s *Server) whatIf(w http.ResponseWriter, r *http.Request) (*ranking.Ranking, error) {
	edits, err := decode[analysis.Edits](r)
	if err != nil {
		return nil, err
	}
	result, shown, err := s.load(r)
	if err != nil {
		return nil, err
	}
	if edits.BoostLinks == 0 {
		edits.BoostLinks = analysis.DefaultBoostLinks
	}
	subject := analysis.Of(result)
	if view, _ := viewOf(r); len(view.Settings) == 0 { // Another model's graph is made afresh for each request.
		subject.Kept = &s.factors
	}
	after, err := subject.WhatIf(r.Context(), edits)
	if err != nil {
		return nil, err
	}
	return paged(w, r, after, shown)
}

func (s *Server) view(_ http.ResponseWriter, r *http.Request) (*report.Data, error) {
	result, _, err := s.load(r)
	if err != nil {
		return nil, err
	}
	found, err := history.Audit(r.Context(), s.Store, result)
	if err != nil {
		return nil, err
	}
	return report.New(r.Context(), result, found)
}

func (s *Server) downloadReport(w http.ResponseWriter, r *http.Request) {
	data, err := s.view(w, r)
	if err != nil {
		fail(w, err)
		return
	}
	download(w, "text/html", fmt.Sprintf("siterank-run-%d.html", data.Run), data.Write)
}

func (s *Server) diff(w http.ResponseWriter, r *http.Request) (*diff.Diff, error) {
	if !r.URL.Query().Has("before") || !r.URL.Query().Has("after") {
		return nil, refusal(http.StatusBadRequest, "give two runs, as ?before=1&after=latest")
	}
	before, err := s.findRun(r.Context(), r.URL.Query().Get("before"))
	after, afterErr := s.findRun(r.Context(), r.URL.Query().Get("after"))
	at, windowErr := windowOf(r)
	view, viewErr := viewOf(r)
	if err := cmp.Or(err, afterErr, windowErr, viewErr); err != nil {
		return nil, err
	}
	d, err := history.Diff(r.Context(), s.Store, before.ID, after.ID, view)
	if err != nil {
		return nil, err
	}
	d.Added, d.Removed, d.Unconfirmed = cut(w, r, at, d.Added), cut(w, r, at, d.Removed), cut(w, r, at, d.Unconfirmed)
	d.Changed, d.NewBroken, d.Ads = cut(w, r, at, d.Changed), cut(w, r, at, d.NewBroken), cut(w, r, at, d.Ads)
	return d, nil
}
