package bench

import (
	"bytes"
	"image/png"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// sample has self-links, doubled links, lost shares and pages that the first does not reach.
func sample() *layers.Graph {
	const pages = 200
	rng := rand.New(rand.NewPCG(1, 1))
	links := []solver.Link{{From: 0, To: 0}, {From: 0, To: 1}, {From: 0, To: 1}}
	for range 2 * pages {
		links = append(links, solver.Link{From: rng.Int32N(pages), To: rng.Int32N(pages)})
	}
	g := &layers.Graph{Graph: solver.NewGraph(pages, links), Names: make([]string, pages)}
	g.Shares[1] += 3
	return g
}

func plan(pace float64) Plan {
	return Plan{Methods: Methods(), Dampings: []float64{0.85, 0.99}, Repeats: 2, Pace: pace, Options: solver.DefaultOptions()}
}

func TestTheReplayIsTheSameGraph(t *testing.T) {
	b := New(sample(), plan(100))
	replayed, err := b.truth(t.Context(), 0.85)
	testenv.Check(t, err)
	original, err := solver.Solve(t.Context(), sample().Graph, solver.DefaultOptions())
	testenv.Check(t, err)
	if slices.Sort(replayed); floats.Distance(replayed, slices.Sorted(slices.Values(original.Ranks)), 1) > 1e-10 || len(b.blocks) < 3 {
		t.Errorf("the ranks differ, or %d blocks are too few", len(b.blocks))
	}
}

func TestEveryMethodIsMeasuredAtTheSameAccuracy(t *testing.T) {
	realTime := plan(1e5)
	realTime.RealTime = true
	for _, p := range []Plan{plan(0), plan(1), realTime} {
		rows, err := New(sample(), p).Run(t.Context(), func(Row) {})
		testenv.Check(t, err)
		for _, row := range rows {
			if row.Measurement == nil || !row.Converged || row.Error > 1e-10 || row.TailSeconds <= 0 || row.MemoryBytes <= 0 {
				t.Errorf("pace %v: %+v %+v", p.Pace, row, row.Measurement)
			}
		}
		if len(rows) != 14 {
			t.Errorf("%d rows", len(rows))
		}
	}
}

func TestAMethodThatCannotFitIsSkippedAndTheRestIsDrawn(t *testing.T) {
	p := plan(100)
	p.Options.MaxMemory = 50_000
	b := New(sample(), p)
	rows, err := b.Run(t.Context(), func(Row) {})
	testenv.Check(t, err)
	for _, row := range rows {
		tooLarge := row.Method == solver.Frobenius || row.Method == solver.Factored || row.Method == Gonum
		if tooLarge != strings.Contains(row.Skipped, "max-memory") || tooLarge != (row.Measurement == nil) {
			t.Errorf("%+v", row)
		}
	}
	var picture bytes.Buffer
	testenv.Check(t, b.Plot(t.Context(), &picture, "png", rows))
	_, err = png.Decode(&picture)
	testenv.Check(t, err)
}
