package analysis

import (
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/solver"
)

// RankOptions vary how the subject is ranked, beyond its settings.
type RankOptions struct {
	// Prune removes dead ends recursively, ranks the rest, and restores them.
	Prune bool
	// OnStep, if set, is told of each iteration. Auto then means power iteration.
	OnStep func(ranking.Step)
	// Iterations, if set, is the exact number of power steps to take.
	Iterations *int
}

// tracedPages is the most pages for which a step shows the whole vector.
const tracedPages = 30

// Rank ranks the subject afresh.
func (s *Subject) Rank(ctx context.Context, o RankOptions) error {
	start, options := time.Now(), s.Settings.Solve
	options.Teleport = s.teleportWeights()
	g, names := s.Graph.Graph, s.Graph.Names
	var kept, removed []int
	if o.Prune {
		if g, kept, removed = s.prune(); len(kept) == 0 {
			return inputf("pruning dead ends leaves no page, as the graph has no cycle: let them teleport instead")
		}
		options.Teleport, names = pick(options.Teleport, kept), pick(names, kept)
		if options.Teleport != nil && slices.Max(options.Teleport) == 0 {
			return inputf("pruning dead ends removes every teleport page: let them teleport instead")
		}
	}
	if o.OnStep != nil {
		switch options.Method {
		case solver.Frobenius, solver.Factored:
			return inputf("%s has no iterations to trace: use power, gauss-seidel or krylov", options.Method)
		case solver.Auto:
			options.Method = solver.Power
		}
		options.OnIteration = tracer(names, options.Teleport, o.OnStep)
	}
	solved, err := o.solve(ctx, g, options)
	if err != nil {
		return err
	}
	s.Adopt(solved, start)
	s.Summary.Solver.FixedIterations = o.Iterations != nil
	if len(removed) > 0 {
		s.Ranks = s.restore(solved.Ranks, kept, removed)
		s.Warn("dead ends were pruned and restored, so the ranks sum to more than 1, and the bound covers only the other pages")
	}
	return nil
}

func (o RankOptions) solve(ctx context.Context, g *solver.Graph, options solver.Options) (*solver.Result, error) {
	if o.Iterations != nil {
		return solver.Steps(ctx, g, options, *o.Iterations)
	}
	return solver.Solve(ctx, g, options)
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
