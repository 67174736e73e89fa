package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/web/weburl"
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
	target = d.original(target)
	boosts := []ranking.Boost{}
	for range e.BoostLinks {
		var system linear = factors
		if factors == nil {
			system = series{ctx, solver.NewSeries(d.graph(), o.Damping)}
		}
		from, best := d.bestLink(ctx, system, target, o)
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if from < 0 {
			d.warn("no further link would raise " + d.Graph.Names[target] + d.nofollowHint(target))
			break
		}
		d.link(from, d.Graph.Names[target], target)
		if factors != nil {
			out := d.outlinks(from)
			factors = factors.Reweigh(int32(from), out.targets, out.parts)
		}
		boosts = append(boosts, best)
	}
	return boosts, factors, nil
}

// nofollowHint names a page whose link to the target passes nothing. The search leaves those alone, as that was somebody's choice.
func (d *draft) nofollowHint(target int) string {
	for from := 0; d.LinkedSite() != nil && from < d.Graph.Pages(); from++ {
		if !d.deleted[from] && !slices.Contains(d.outlinks(from).targets, int32(target)) && d.linksTo(from, target) {
			return fmt.Sprintf(", but %s links to it as nofollow: --add shows what a plain link there would give", d.Graph.Names[from])
		}
	}
	return ""
}

// bestLink returns the page whose new link to the target raises it most, or -1.
//
// Let G = B⁻¹, and let a link j → t change column j of αPᵀ by c. It then adds to x
// the multiple x[j]/(1 − z[j]) of z = G·c. The new rank needs only G's row t, its
// column sums, and z[j]. That last costs a solve. But c is positive only at t, so
// z[j] is at most c[t]·G[j][t], which bounds the gain, and few pages have to be tried.
func (d *draft) bestLink(ctx context.Context, system linear, t int, o solver.Options) (from int, best ranking.Boost) {
	n := d.Graph.Pages()
	x, column := system.Solve(o.Teleport), system.Solve(unit(n, t))
	row, sums := system.SolveTransposed(unit(n, t)), system.SolveTransposed(slices.Repeat([]float64{1}, n))
	total := floats.Sum(x)
	rankWith := func(j int, c columnChange, zj float64) float64 {
		amount := x[j] / (1 - zj)
		sum := total + amount*c.dot(sums)
		if zj >= 1 || sum <= 0 { // Only the bound can come to this.
			return 1
		}
		return (x[t] + amount*c.dot(row)) / sum
	}

	bounds := make([]float64, n)
	var candidates []int
	for j := range n {
		if j != t && !d.deleted[j] && d.canHoldLinks(j) && !d.linksTo(j, t) {
			c := d.changeByLink(j, t, o.Damping)
			bounds[j], candidates = rankWith(j, c, c.atTarget()*column[j]), append(candidates, j)
		}
	}
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(bounds[b], bounds[a]) })
	from, best = -1, ranking.Boost{To: d.Graph.Names[t], RankBefore: x[t] / total, Rank: x[t] / total}
	const negligible = 1 + 1e-12
	for tried, j := range candidates {
		if bounds[j] <= best.Rank*negligible || ctx.Err() != nil || d.hasTriedEnough(tried, best, bounds[j]) {
			break
		}
		c := d.changeByLink(j, t, o.Damping)
		if rank := rankWith(j, c, system.Solve(c.dense(n))[j]); rank > best.Rank*negligible {
			from, best.From, best.Rank = j, d.Graph.Names[j], rank
		}
	}
	return from, best
}

// hasTriedEnough ends a search in which many pages tie, as a hub's leaves do: their
// bounds all lie a little above what any of them gives. A small graph is searched
// to the end. In a large one a link within 0.1% of the best possible gain will do.
func (d *draft) hasTriedEnough(tried int, best ranking.Boost, bound float64) bool {
	const stepsForExactness, closeEnough, mostFurther = 1_000_000, 1.001, 32
	exactTries := stepsForExactness / (d.Graph.Pages() + len(d.Graph.Sources))
	gain, mostGain := best.Rank-best.RankBefore, bound-best.RankBefore
	switch {
	case tried <= exactTries:
		return false
	case mostGain <= closeEnough*gain:
		return true
	case tried <= exactTries+mostFurther || gain <= 0:
		return tried > exactTries+4*mostFurther
	}
	d.warn(fmt.Sprintf("many pages are about as good as %s for a link: one that was not tried might gain up to %.2g%% more",
		best.From, 100*(mostGain/gain-1)))
	return true
}

// columnChange is what a new link does to its page's column of αPᵀ. Its last entry is the new link's.
type columnChange struct {
	targets []int32
	amounts []float64
}

func (d *draft) changeByLink(from, to int, damping float64) columnChange {
	before := d.outlinks(from)
	c := columnChange{targets: append(slices.Clip(before.targets), int32(to)), amounts: make([]float64, len(before.parts)+1)}
	if !d.Settings.Model.Reader { // The new link takes one share, and the others give way alike.
		share := damping / float64(before.shares+1)
		floats.ScaleTo(c.amounts[:len(before.parts)], -share, before.parts)
		c.amounts[len(before.parts)] = share
		return c
	}
	links := d.links(from)
	before, after := d.weigh(links), d.weigh(withLink(links, d.Graph.Names[to], to))
	floats.Sub(after.parts[:len(before.parts)], before.parts)
	floats.Scale(damping, after.parts)
	return columnChange{targets: after.targets, amounts: after.parts}
}

func (c columnChange) atTarget() float64 { return c.amounts[len(c.amounts)-1] }

func (c columnChange) dot(v []float64) (sum float64) {
	for i, target := range c.targets {
		sum += c.amounts[i] * v[target]
	}
	return sum
}

func (c columnChange) dense(pages int) []float64 {
	v := make([]float64, pages)
	for i, target := range c.targets {
		v[target] += c.amounts[i]
	}
	return v
}

// linksTo counts a nofollow link too, which only a page that loses shares can hide.
func (d *draft) linksTo(page, target int) bool {
	out := d.outlinks(page)
	if slices.Contains(out.targets, int32(target)) {
		return true
	}
	endsThere := func(l pageLink) bool { return l.target >= 0 && d.original(l.target) == target }
	return int(out.shares) > len(out.targets) && slices.ContainsFunc(d.links(page), endsThere)
}

// canHoldLinks is false for error pages and for files such as PDFs. Of a plain graph file only the names can tell.
func (d *draft) canHoldLinks(page int) bool {
	site := d.LinkedSite()
	if site == nil {
		return !weburl.NamesAFile(d.Graph.Names[page])
	}
	p := site.Pages[page]
	return !p.Broken() && !p.Soft404 && p.IsHTML()
}

// series gives a [solver.Series] the methods of a factorisation.
type series struct {
	ctx    context.Context
	series *solver.Series
}

func (s series) Solve(v []float64) []float64           { return s.series.Solve(s.ctx, v) }
func (s series) SolveTransposed(v []float64) []float64 { return s.series.SolveTransposed(s.ctx, v) }
