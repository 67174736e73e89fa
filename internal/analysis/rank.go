package analysis

import (
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/ranking"
	"github.com/siterank/siterank/solver"
)

// RankOptions vary how the subject is ranked, beyond its settings.
type RankOptions struct {
	// Prune removes dead ends recursively, ranks the rest, and restores them.
	Prune bool
	// OnStep, if set, is told of each iteration. Auto then means power iteration.
	OnStep func(ranking.Step)
}

// tracedPages is the most pages for which a step shows the whole vector.
const tracedPages = 30

// Rank ranks the subject afresh.
func (s *Subject) Rank(ctx context.Context, o RankOptions) error {
	start, options := time.Now(), s.Settings.Solve
	g, names := s.Graph.Graph, s.Graph.Names
	var kept, removed []int
	if o.Prune {
		if g, kept, removed = s.prune(); len(kept) == 0 {
			return inputf("pruning dead ends leaves no page, as the graph has no cycle: let them teleport instead")
		}
		if options.Teleport, names = pick(options.Teleport, kept), pick(names, kept); options.Teleport != nil && slices.Max(options.Teleport) == 0 {
			return inputf("pruning dead ends removes every teleport page: let them teleport instead")
		}
	}
	if o.OnStep != nil {
		if options.Method == solver.Frobenius || options.Method == solver.Factored {
			return inputf("%s has no iterations to trace: use power, gauss-seidel or krylov", options.Method)
		} else if options.Method == solver.Auto {
			options.Method = solver.Power
		}
		options.OnIteration = tracer(names, options.Teleport, o.OnStep)
	}
	solved, err := solver.Solve(ctx, g, options)
	if err != nil {
		return err
	}
	if s.Adopt(solved, start); len(removed) > 0 {
		s.Ranks = s.restore(solved.Ranks, kept, removed)
		s.Summary.Warnings = append(s.Summary.Warnings,
			"dead ends were pruned and restored, so the ranks sum to more than 1, and the bound covers only the other pages")
	}
	return nil
}

// shares scales teleport weights, or equal ones, to sum to 1.
func shares(weights []float64, pages int) []float64 {
	if weights == nil {
		return slices.Repeat([]float64{1 / float64(pages)}, pages)
	}
	return floats.ScaleTo(make([]float64, pages), 1/floats.Sum(weights), weights)
}

func tracer(names []string, teleport []float64, onStep func(ranking.Step)) func(int, []float64) {
	previous := shares(teleport, len(names))
	report := func(iteration int, ranks []float64) {
		step := ranking.Step{Iteration: iteration, Change: floats.Distance(ranks, previous, 1)}
		if previous = ranks; len(ranks) <= tracedPages {
			step.Pages, step.Ranks = names, ranks
		}
		onStep(step)
	}
	report(0, previous)
	return report
}

// prune returns the graph without dead ends, its pages, and the others in the order of their removal.
func (s *Subject) prune() (core *solver.Graph, kept, removed []int) {
	keep, left := make([]bool, s.Graph.Pages()), make([]int, s.Graph.Pages())
	for page := range keep {
		if left[page] = len(s.Targets(page)); left[page] == 0 {
			removed = append(removed, page)
		}
		keep[page] = true
	}
	for i := 0; i < len(removed); i++ {
		keep[removed[i]] = false
		for _, source := range s.Graph.Into(removed[i]) {
			if left[source]--; left[source] == 0 {
				removed = append(removed, int(source))
			}
		}
	}
	core, kept = subgraph(s.Graph.Graph, keep)
	return core, kept, removed
}

// restore gives each removed page what its links bring by the full graph's shares, and its teleports.
func (s *Subject) restore(coreRanks []float64, kept, removed []int) []float64 {
	ranks, damping := make([]float64, s.Graph.Pages()), s.Settings.Solve.Damping
	teleport := shares(s.Settings.Solve.Teleport, len(ranks))
	scale := (1 - damping) / floats.Sum(pick(teleport, kept))
	for i, page := range kept {
		ranks[page] = coreRanks[i]
	}
	for _, page := range slices.Backward(removed) {
		ranks[page] = scale * teleport[page]
		for _, source := range s.Graph.Into(page) {
			ranks[page] += damping * ranks[source] / float64(s.Graph.Shares[source])
		}
	}
	return ranks
}
