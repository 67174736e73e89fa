package bench

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/network"

	"github.com/siterank/siterank/solver"
)

// baseline times gonum's PageRankSparse, without the building of its graph. It
// has no cap and cannot be stopped: rounding can keep it going for ever. So it
// is left behind once it has taken far longer than power iteration.
func (b *Bench) baseline(ctx context.Context, o solver.Options) (result *solver.Result, skipped string, err error) {
	const linkBytes = 700 // in gonum's maps of maps
	if b.baselineStuck {
		return nil, "an earlier run of it never ended", nil
	}
	if b.graph.Teleport != nil && slices.Min(b.graph.Teleport) == 0 {
		return nil, "gonum teleports to all pages alike", nil
	}
	if int64(len(b.graph.Sources))*linkBytes > o.MaxMemory {
		return nil, fmt.Sprintf("gonum's graph of %d links does not fit max-memory", len(b.graph.Sources)), nil
	}
	o.Method = solver.Power
	power, err := solver.Solve(ctx, b.graph, o)
	if err != nil {
		return nil, "", err
	}
	if !power.Converged {
		return nil, "it has no cap, and power iteration did not converge", nil
	}
	n, g := b.graph.Pages(), gonumGraph(b.graph)
	// It stops on the step's 2-norm. This much gives about the others' L1 error.
	step := max(power.Tolerance*(1-o.Damping)/math.Pow(float64(n), 0.25)/4, 5e-14)

	done := make(chan *solver.Result, 1)
	go func() {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		start := time.Now()
		byID := network.PageRankSparse(g, o.Damping, step)
		result := &solver.Result{Method: Gonum, Busy: time.Since(start), Tolerance: power.Tolerance, Ranks: make([]float64, n)}
		runtime.ReadMemStats(&after)
		result.Memory = int64(after.TotalAlloc - before.TotalAlloc)
		for page := range result.Ranks {
			result.Ranks[page] = byID[int64(page)]
		}
		floats.Scale(1/floats.Sum(result.Ranks), result.Ranks)
		done <- result
	}()
	select {
	case result := <-done:
		return result, "", nil
	case <-time.After(5*time.Second + 30*power.Busy + time.Duration(len(b.graph.Sources))*20*time.Microsecond):
		b.baselineStuck = true
		return nil, "it did not settle, and has no cap", nil
	case <-ctx.Done():
		return nil, "", ctx.Err()
	}
}

// gonumGraph sends lost shares to one more page, a dead end. Leaving that page
// out afterwards gives exactly the same ranks.
func gonumGraph(g *solver.Graph) *multi.WeightedDirectedGraph {
	out := multi.NewWeightedDirectedGraph()
	for page := range g.Pages() {
		out.AddNode(multi.Node(page))
	}
	carried, links := make([]float64, g.Pages()), make([]int32, g.Pages())
	for to := range g.Pages() {
		for from, part := range g.LinksInto(to) {
			out.SetWeightedLine(out.NewWeightedLine(multi.Node(from), multi.Node(to), part))
			carried[from] += part
			links[from]++
		}
	}
	for from, shares := range g.Shares {
		if links[from] < shares {
			out.SetWeightedLine(out.NewWeightedLine(multi.Node(from), multi.Node(g.Pages()), 1-carried[from]))
		}
	}
	return out
}
