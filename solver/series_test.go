package solver

import (
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

func TestSeriesSolvesAsTheFactorsDo(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		g := Join(drawBlocks(rt, 30))
		damping := rapid.SampledFrom([]float64{0, 0.5, 0.85, 0.97}).Draw(rt, "damping")
		v := rapid.SliceOfN(rapid.Float64Range(-1, 1), g.Pages(), g.Pages()).Draw(rt, "v")
		factors, err := Factorize(t.Context(), g, options(Factored, damping))
		if err != nil {
			rt.Fatal(err)
		}
		series := NewSeries(g, damping)
		if !floats.EqualApprox(series.Solve(t.Context(), v), factors.Solve(v), 1e-9) ||
			!floats.EqualApprox(series.SolveTransposed(t.Context(), v), factors.SolveTransposed(v), 1e-9) {
			rt.Fatal("they differ")
		}
	})
}

func TestJoiningInStepsGivesTheSameGraph(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		blocks := drawBlocks(t, 30)
		cut := rapid.IntRange(0, len(blocks)).Draw(t, "cut")
		if got, want := Join(blocks[:cut]).with(blocks[cut:]), Join(blocks); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	})
}
