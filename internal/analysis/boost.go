package analysis

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/solver"
)

// linear solves with a graph's B, from the right and from the left.
type linear interface {
	Solve(v []float64) []float64
	SolveTransposed(v []float64) []float64
}

// boost adds, one at a time, the new link that raises the page most.
func (d *draft) boost(ctx context.Context, e Edits, o solver.Options, factors *solver.Factorization) ([]ranking.Boost, *solver.Factorization, error) {
	const mostLinks = 100
	target, err := d.Find(e.Boost)
	switch {
	case err != nil:
		return nil, nil, err
	case d.deleted[target] || o.Damping == 1:
		return nil, nil, inputf("a page cannot be boosted if it is deleted, or at damping 1")
	case e.BoostLinks < 1 || e.BoostLinks > mostLinks:
		return nil, nil, inputf("boost-links %d is out of range: use 1 to %d", e.BoostLinks, mostLinks)
	}
	boosts := []ranking.Boost{}
	for range e.BoostLinks {
		var system linear = factors
		if factors == nil {
			system = series{ctx, d.graph(), o.Damping}
		}
		from, best := d.bestLink(ctx, system, target, o)
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if from < 0 {
			d.warn("no further link would raise " + d.Graph.Names[target])
			break
		}
		if d.link(from, d.Graph.Names[target], target); factors != nil {
			factors = factors.Relink(int32(from), d.targets(from), d.shares[from])
		}
		boosts = append(boosts, best)
	}
	return boosts, factors, nil
}

// bestLink returns the page whose new link to the target raises it most, or -1.
//
// With G = B⁻¹ and s shares at page j, a link j → t adds to x the multiple
// x[j]/(1 − z[j]) of z = (α·G[·][t] − G[·][j] + e[j])/(s + 1). The new rank needs
// only G's row and column t, its column sums, and G[j][j]. That last costs a solve,
// but it is at least 1, which bounds the gain; so few pages have to be tried.
func (d *draft) bestLink(ctx context.Context, system linear, t int, o solver.Options) (from int, best ranking.Boost) {
	n, damping := len(d.shares), o.Damping
	x, column := system.Solve(o.Teleport), system.Solve(unit(n, t))
	row, sums := system.SolveTransposed(unit(n, t)), system.SolveTransposed(slices.Repeat([]float64{1}, n))
	total := floats.Sum(x)
	rankWith := func(j int, diagonal float64) float64 {
		slack := float64(d.shares[j]) + diagonal - damping*column[j]
		if slack <= 0 { // only the bound can come to this
			return 1
		}
		amount := x[j] / slack
		if sum := total + amount*(damping*sums[t]-sums[j]+1); sum > 0 {
			return (x[t] + amount*(damping*row[t]-row[j])) / sum
		}
		return 1
	}
	bounds := make([]float64, n)
	var candidates []int
	for j := range n {
		if j != t && !d.deleted[j] && d.canHoldLinks(j) && !d.linksTo(j, t) {
			bounds[j], candidates = rankWith(j, 1), append(candidates, j)
		}
	}
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(bounds[b], bounds[a]) })
	from, best = -1, ranking.Boost{To: d.Graph.Names[t], RankBefore: x[t] / total, Rank: x[t] / total}
	const negligible = 1 + 1e-12
	for _, j := range candidates {
		if bounds[j] <= best.Rank*negligible || ctx.Err() != nil {
			break
		}
		if rank := rankWith(j, system.Solve(unit(n, j))[j]); rank > best.Rank*negligible {
			from, best.From, best.Rank = j, d.Graph.Names[j], rank
		}
	}
	return from, best
}

// linksTo counts a nofollow link too, which only a page that loses shares can hide.
func (d *draft) linksTo(page, target int) bool {
	targets := d.targets(page)
	return slices.Contains(targets, int32(target)) ||
		int(d.shares[page]) > len(targets) && slices.ContainsFunc(d.links(page), func(l pageLink) bool { return l.target == target })
}

// canHoldLinks is false for a crawl's error pages and for files such as PDFs.
func (d *draft) canHoldLinks(page int) bool {
	return d.Site == nil || !d.Site.Pages[page].Broken() && d.Site.Pages[page].IsHTML()
}

// series solves by summing B⁻¹ = I + αPᵀ + (αPᵀ)² + …, for a graph without factors.
type series struct {
	ctx     context.Context
	graph   *solver.Graph
	damping float64
}

func (s series) Solve(v []float64) []float64           { return s.sum(v, false) }
func (s series) SolveTransposed(v []float64) []float64 { return s.sum(v, true) }

func (s series) sum(v []float64, transposed bool) []float64 {
	x, term, next := slices.Clone(v), slices.Clone(v), make([]float64, len(v))
	for floats.Sum(term) > 1e-13*(1-s.damping)*floats.Sum(x) && s.ctx.Err() == nil {
		clear(next)
		for to := range next {
			for _, from := range s.graph.Into(to) {
				if weight := s.damping / float64(s.graph.Shares[from]); transposed {
					next[from] += weight * term[to]
				} else {
					next[to] += weight * term[from]
				}
			}
		}
		term, next = next, term
		floats.Add(x, term)
	}
	return x
}
