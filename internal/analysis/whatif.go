package analysis

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

// Beyond this many edited pages, ranking afresh beats a solve for each.
const mostUpdates = 64

// WhatIf returns the exact ranks after some edits, with the ranks before.
func (s *Subject) WhatIf(ctx context.Context, e Edits) (*ranking.Ranking, error) {
	start := time.Now()
	d, err := s.edit(e)
	if err != nil {
		return nil, err
	}
	options := s.Settings.Solve
	if options.Teleport = d.teleport(); slices.Max(options.Teleport) == 0 {
		return nil, inputf("every teleport page would be deleted")
	}
	options.Near = s.Ranks
	factors, err := d.factorize(ctx, options, e.Boost != "")
	if err != nil {
		return nil, err
	}
	var boosts []ranking.Boost
	if e.Boost != "" {
		if boosts, factors, err = d.boost(ctx, e, options, factors); err != nil {
			return nil, err
		}
	}
	g := d.graph()
	solved, err := rankEdited(ctx, g, options, factors)
	if err != nil {
		return nil, err
	}
	r := d.present(g, solved, start)
	r.Boosts = boosts
	return r, nil
}

// factorize returns the edited graph's factors, or nil where iterating serves better.
func (d *draft) factorize(ctx context.Context, o solver.Options, isBoosting bool) (f *solver.Factorization, err error) {
	switch hasManyEdits := len(d.edited) > mostUpdates; {
	case !d.isWorthFactorising(o, isBoosting) || hasManyEdits && !isBoosting:
		return nil, nil
	case hasManyEdits:
		f, err = solver.Factorize(ctx, d.graph(), o)
	default:
		if f, err = d.Kept.factorize(ctx, d.Graph.Graph, d.Settings.Solve); err == nil {
			for _, page := range slices.Sorted(maps.Keys(d.edited)) {
				out := d.outlinks(page)
				f = f.Reweigh(int32(page), out.targets, out.parts)
			}
		}
	}
	if errors.Is(err, solver.ErrTooTangled) {
		return nil, nil
	}
	return f, err
}

// isWorthFactorising weighs factorising against iterating. The factors of a
// site cost some thirty iterated solves, so one question does not repay them.
func (d *draft) isWorthFactorising(o solver.Options, isBoosting bool) bool {
	const instantPages, mostKeptLinks, slowSeriesFrom = 200, 2_000_000, 0.97
	if o.Method != solver.Auto {
		return o.Method == solver.Factored || o.Method == solver.Frobenius
	}
	isKept := d.Kept != nil && len(d.Graph.Sources) <= mostKeptLinks
	return d.Graph.Pages() <= instantPages || isKept || isBoosting && o.Damping >= slowSeriesFrom
}

func rankEdited(ctx context.Context, g *solver.Graph, o solver.Options, factors *solver.Factorization) (*solver.Result, error) {
	if factors != nil {
		if solved, err := factors.Rank(o.Teleport); err == nil { // otherwise rounding has spoilt the updates
			return solved, solver.Validate(ctx, g, o, solved)
		}
	}
	return solver.Solve(ctx, g, o)
}

// present leaves the deleted pages out of the ranking, and lists them apart.
func (d *draft) present(g *solver.Graph, solved *solver.Result, start time.Time) *ranking.Ranking {
	keep := make([]bool, len(d.deleted))
	var gone []ranking.Mover
	for number, deleted := range d.deleted {
		if keep[number] = !deleted; deleted {
			gone = append(gone, ranking.Mover{URL: d.Graph.Names[number], RankBefore: d.Ranks[number]})
		}
	}
	left, old := subgraph(g, keep)
	after := *d.Run
	after.Adopt(solved, start)
	after.Graph, after.Ranks = &layers.Graph{Graph: left, Names: pick(d.Graph.Names, old), Input: d.Graph.Input}, pick(solved.Ranks, old)
	if d.Site != nil {
		after.Site = &page.Site{Pages: pick(d.Site.Pages, old), Redirects: d.Site.Redirects, Skipped: d.Site.Skipped, Orphans: d.Site.Orphans}
	}
	r := ranking.Of(&after)
	if r.Deleted = gone; r.Crawl != nil {
		r.URL = d.Graph.Names[0]
	}
	for i := range r.Pages {
		p := &r.Pages[i]
		p.RankBefore = &d.Ranks[old[p.Number]]
		r.Movers = append(r.Movers, ranking.Mover{URL: p.URL, RankBefore: *p.RankBefore, Rank: p.Rank})
	}
	slices.SortStableFunc(r.Movers, func(a, b ranking.Mover) int { return cmp.Compare(math.Abs(b.Change()), math.Abs(a.Change())) })
	return r
}
