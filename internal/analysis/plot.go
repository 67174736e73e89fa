package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/analysis/chart"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/solver"
)

// mostPlotted is the number of iterations after which a plot's line ends.
const mostPlotted = 1000

// Plot returns what to draw of a comparison, given the ranking that it made with all its pages.
// The residuals come from iterating once more, so that drawing changes neither the method nor the ranks.
func (s *Subject) Plot(ctx context.Context, r *ranking.Ranking, c Comparison, o RankOptions) (chart.Scores, error) {
	plot := scoresOf(r)
	line, err := s.residuals(ctx, PageRank, o, s.Settings.Solve.Teleport)
	plot.Residuals = append(plot.Residuals, line)
	if err != nil || len(r.Pages) == 0 {
		return plot, err
	}
	if first := r.Pages[0]; first.Authority != nil || first.Hub != nil {
		focus, _ := s.baseSet(c.Query) // The comparison has checked it.
		plot.Residuals = append(plot.Residuals, chart.Series{Name: "authority and hub, by HITS", Values: s.hitsResiduals(ctx, focus)})
	}
	if r.Pages[0].Trust != nil {
		line, err = s.residuals(ctx, TrustRank, RankOptions{}, s.trustedOrStart(c.Trusted))
		plot.Residuals = append(plot.Residuals, line)
	}
	return plot, cmp.Or(err, ctx.Err())
}

func scoresOf(r *ranking.Ranking) (plot chart.Scores) {
	scores := map[string][]float64{}
	for _, p := range r.Pages {
		plot.Pages = append(plot.Pages, p.URL)
		for i, score := range []*float64{&p.Rank, p.Authority, p.Hub, p.InDegree, p.Trust, p.SpamMass} {
			if name := Algorithms()[i]; score != nil {
				scores[name] = append(scores[name], *score)
			}
		}
	}
	for _, name := range Algorithms() {
		if scores[name] != nil {
			plot.Algorithms = append(plot.Algorithms, chart.Series{Name: name, Values: scores[name]})
		}
	}
	return plot
}

// residuals follows the user's iterative method, or else power iteration.
func (s *Subject) residuals(ctx context.Context, algorithm string, o RankOptions, teleport []float64) (line chart.Series, err error) {
	settings := *s.Settings
	solve := &settings.Solve
	solve.Teleport, solve.SkipValidation = teleport, true
	solve.MaxIterations = min(mostPlotted, cmp.Or(solve.MaxIterations, mostPlotted))
	if solve.Method != solver.GaussSeidel && solve.Method != solver.Krylov {
		solve.Method = solver.Power
	}
	o.OnStep = func(step ranking.Step) {
		if step.Iteration > 0 && step.Iteration <= mostPlotted && !math.IsNaN(step.Change) {
			line.Values = append(line.Values, step.Change)
		}
	}
	again := Of(&run.Run{Settings: &settings, Graph: s.Graph})
	err = again.Rank(ctx, o)
	line.Name = fmt.Sprintf("%s, by %s", algorithm, again.Summary.Solver.Method)
	return line, err
}

// hitsResiduals returns how far each round of the plain HITS iteration moves the authorities.
func (s *Subject) hitsResiduals(ctx context.Context, focus []bool) (changes []float64) {
	g := s.distinct()
	if focus != nil {
		g, _ = subgraph(g, focus)
	}
	authorities, hubs := shares(nil, g.Pages()), shares(nil, g.Pages())
	for len(changes) < mostPlotted && len(g.Sources) > 0 && ctx.Err() == nil {
		next, nextHubs := make([]float64, g.Pages()), make([]float64, g.Pages())
		for page := range next {
			for _, source := range g.Into(page) {
				next[page] += hubs[source]
			}
			for _, source := range g.Into(page) {
				nextHubs[source] += next[page]
			}
		}
		next = shares(next, len(next))
		change := floats.Distance(next, authorities, 1)
		changes = append(changes, change)
		if change <= s.Settings.Solve.Tolerance {
			break
		}
		authorities, hubs = next, shares(nextHubs, len(next))
	}
	return changes
}
