package solver

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/siterank/siterank/internal/dev/testenv"
)

const fivePages = "A: B C D; B: A D; C: B D; D: B E; E: A D"

func TestEveryMethodGivesTheKnownRanks(t *testing.T) {
	for _, c := range []struct {
		graph          string
		damping, slack float64
		teleport, want []float64
	}{
		{fivePages, 0.85, 1e-9, nil, []float64{.203935166, .252174019, .087781630, .299023989, .157085195}},
		{fivePages, 1, 1e-9, nil, []float64{12. / 58, 15. / 58, 4. / 58, 18. / 58, 9. / 58}},
		{fivePages, 0.8, 1e-9, []float64{1, 0, 0, 0, 1}, []float64{.262645914, .202334630, .070038911, .260700389, .204280156}},
		{"A: A; B: A D; C: B D; D: B E; E: A D", 0.8, 1e-9, nil, []float64{.614117647, .111529412, .04, .138823529, .095529412}},
		{"1: 2 4 5; 2: 1 3 5; 3: 6; 5: 3 4 6; 6: 3 5", 0.85, 1e-9, nil,
			[]float64{.057916718, .057916718, .249028062, .116519869, .206834648, .311783984}},
		{"1: 2; 2: 2 3; 3: 1", 0.85, 1e-6, nil, []float64{.265920, .480056, .254024}},
		{"A: B; B: A C; C: B", 1, 1e-9, nil, []float64{.25, .5, .25}}, // periodic
		{"A:", 0.85, 0, nil, []float64{1}},
		{"A:; B:", 0.85, 0, nil, []float64{.5, .5}},
	} {
		for _, method := range Methods() {
			if c.damping == 1 && method != Power {
				continue
			}
			o := options(method, c.damping)
			o.Teleport = c.teleport
			result, err := Solve(t.Context(), parse(c.graph), o)
			testenv.Check(t, err)
			if floats.Distance(result.Ranks, c.want, math.Inf(1)) > c.slack || !result.Converged || !result.Validation.Agrees {
				t.Errorf("%s on %q at %v: %+v", method, c.graph, c.damping, result)
			}
		}
	}
}

func TestMethodsAgreeForAnyTeleportVector(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, damping := Join(drawBlocks(t, 60)), drawDamping(t)
		teleport := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0, 0, 1, 7}), g.Pages(), g.Pages()).Draw(t, "teleport")
		teleport[rapid.IntRange(0, g.Pages()-1).Draw(t, "page")] = 1
		want := reference(g, damping, teleport)
		for _, method := range Methods() {
			o := options(method, damping)
			o.Teleport = teleport
			result, err := Solve(context.Background(), g, o)
			checkResult(t, result, err, want)
		}
	})
}

func TestTheBoundHoldsLongBeforeConvergence(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := Join(drawBlocks(t, 60))
		o := options(rapid.SampledFrom([]Method{Power, GaussSeidel, Krylov}).Draw(t, "method"), drawDamping(t))
		o.MaxIterations, o.SkipValidation = rapid.IntRange(1, 12).Draw(t, "iterations"), true
		result, err := Solve(context.Background(), g, o)
		if err != nil {
			t.Fatal(err)
		}
		actual := floats.Distance(result.Ranks, reference(g, o.Damping, nil), 1)
		if !(actual <= result.ErrorBound) || result.Converged && actual > result.Tolerance {
			t.Fatalf("error %g, result %+v", actual, result)
		}
	})
}

// ring is a long two-way chain, on which every iteration is slow.
func ring(pages int) *Graph {
	links := []Link{{0, int32(pages / 3)}}
	for i := range int32(pages - 1) {
		links = append(links, Link{i, i + 1}, Link{i + 1, i})
	}
	return NewGraph(pages, links)
}

func TestIterationsSayWhenTheyStopShort(t *testing.T) {
	for method, converges := range map[Method]bool{Power: false, GaussSeidel: false, Krylov: false, Auto: true} {
		o := options(method, 0.9999)
		o.MaxIterations, o.SkipValidation = 20, true
		result, err := Solve(t.Context(), ring(500), o)
		testenv.Check(t, err)
		if result.Converged != converges || converges != (result.Method == Factored) || !converges && result.Iterations != 20 {
			t.Errorf("%s: %s converged %v after %d", method, result.Method, result.Converged, result.Iterations)
		}
	}
}

func TestEveryMethodCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range Methods() {
		o := options(method, 0.99)
		o.SkipValidation = true
		if _, err := Solve(ctx, ring(500), o); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error %v", method, err)
		}
	}
}

func TestADeepChainAndAHugeHubReachTheBound(t *testing.T) {
	const pages = 60_000
	var links []Link
	for i := range int32(pages - 1) {
		links = append(links, Link{i, i + 1}, Link{i + 1, 0})
	}
	for _, method := range []Method{Factored, Power, GaussSeidel, Krylov} {
		o := options(method, 0.9999)
		o.SkipValidation = true
		if result, err := Solve(t.Context(), NewGraph(pages, links), o); err != nil || !result.Converged || result.Method != method {
			t.Errorf("%s: bound %g by %s, error %v", method, result.ErrorBound, result.Method, err)
		}
	}
}

func TestEveryMethodLivesWithinTinyMemory(t *testing.T) {
	g := randomGraph(5, 300, 6)
	want := reference(g, 0.85, nil)
	for _, method := range Methods() {
		for memory := int64(1 << 10); memory < 1<<22; memory *= 2 {
			o := options(method, 0.85)
			o.MaxMemory = memory
			whole, err := Solve(t.Context(), g, o)
			checkResult(t, whole, err, want)
			streamed, err := streamAll(split(g, 40), o)
			checkResult(t, streamed, err, want)
			if streamed.Method.isAlgebraic() && streamed.Memory > memory || method != Auto && whole.Method != method && whole.Reason == "" {
				t.Errorf("%s in %d bytes: held %d; %s for reason %q", method, memory, streamed.Memory, whole.Method, whole.Reason)
			}
		}
	}
}

func TestSolveRefusesBadInput(t *testing.T) {
	if _, err := Solve(t.Context(), NewGraph(0, nil), DefaultOptions()); !errors.Is(err, ErrNoPages) {
		t.Errorf("error %v", err)
	}
	for want, teleport := range map[string][]float64{"negative": {1, -1}, "above 0": {0, 0}, "2 pages": {1}, "finite": {1, math.NaN()}} {
		o := DefaultOptions()
		o.Teleport = teleport
		if _, err := Solve(t.Context(), parse("A: B"), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("teleport %v: error %v", teleport, err)
		}
	}
}

func TestComponentsAreThePagesThatReachEachOther(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := Join(drawBlocks(t, 24))
		reachedFrom := make([][]int32, g.Pages())
		for page := range reachedFrom {
			found := []int32{int32(page)}
			for i := 0; i < len(found); i++ {
				for _, source := range g.Into(int(found[i])) {
					if !slices.Contains(found, source) {
						found = append(found, source)
					}
				}
			}
			reachedFrom[page] = found
		}
		c := g.Components()
		for a := range g.Pages() {
			for b := range g.Pages() {
				forward, back := slices.Contains(reachedFrom[b], int32(a)), slices.Contains(reachedFrom[a], int32(b))
				if (c.Of[a] == c.Of[b]) != (forward && back) || forward && c.Of[a] > c.Of[b] {
					t.Fatalf("pages %d and %d are in components %d and %d", a, b, c.Of[a], c.Of[b])
				}
			}
		}
	})
}
