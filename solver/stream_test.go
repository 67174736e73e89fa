package solver

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

func TestLiveRanksAreThoseOfACrawlThatStoppedThere(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		blocks := drawBlocks(t, 60)
		o := options(rapid.SampledFrom(algebraicMethods).Draw(t, "method"), drawDamping(t))
		seen := 0
		o.OnBlock = func(p Progress) {
			seen++
			want := reference(Join(blocks[:seen]), o.Damping, nil)
			if d := floats.Distance(p.Ranks(), want, 1); !(d < 1e-8) {
				t.Fatalf("after block %d the ranks are off by %g", seen, d)
			}
		}
		if _, err := streamAll(blocks, o); err != nil || seen != len(blocks) {
			t.Fatalf("saw %d of %d blocks: %v", seen, len(blocks), err)
		}
	})
}

func TestEveryMethodStreamsToItsBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		blocks, damping := drawBlocks(t, 40), drawDamping(t)
		want := reference(Join(blocks), damping, nil)
		for _, method := range Methods() {
			result, err := streamAll(blocks, options(method, damping))
			checkResult(t, result, err, want)
			if result.Reason != "" {
				t.Fatalf("%s gave up: %s", method, result.Reason)
			}
		}
	})
}

func TestStreamFallsBackWhenMemoryRunsOut(t *testing.T) {
	blocks := split(randomGraph(1, 900, 30), 100)
	o := options(Frobenius, 0.85)
	o.MaxMemory = 2 << 20
	result, err := streamAll(blocks, o)
	checkResult(t, result, err, reference(Join(blocks), 0.85, nil))
	if result.Method != Power || !strings.Contains(result.Reason, "max-memory") {
		t.Errorf("method %s, reason %q", result.Method, result.Reason)
	}
}

// skewed is an inverse with a fault that no refinement mends.
type skewed struct{ inverse }

func (s skewed) solve(v []float64) []float64 { return uniform(len(v)) }

func TestStreamFallsBackWhenTheBoundFails(t *testing.T) {
	g := randomGraph(2, 50, 3)
	s := newStream(options(Frobenius, 0.85))
	s.exact.inverse = skewed{s.exact.inverse}
	if err := s.add(t.Context(), g.asBlock()); err != nil {
		t.Fatal(err)
	}
	result, err := s.finish(t.Context())
	checkResult(t, result, err, reference(g, 0.85, nil))
	if result.Method != Power || !strings.Contains(result.Reason, "bound") {
		t.Errorf("method %s, reason %q", result.Method, result.Reason)
	}
}

func TestValidationCatchesWrongRanks(t *testing.T) {
	g := randomGraph(3, 50, 3)
	wrong := &Result{Ranks: reference(g, 0.8499, nil), ErrorBound: 1e-14}
	if err := validate(t.Context(), g, options(Auto, 0.85), uniform(50), wrong); err != nil {
		t.Fatal(err)
	}
	if v := wrong.Validation; !v.Converged || v.Agrees {
		t.Errorf("validation = %+v, want a converged disagreement", v)
	}
}

func TestValidationChecksFromTheResultWhereAUniformStartIsTooSlow(t *testing.T) {
	g, o := parse("A: B; B: A; C: A"), options(Frobenius, 0.99999)
	result, err := streamAll([]Block{g.asBlock()}, o)
	if v := result.Validation; err != nil || v.Start != FromResult || !v.Converged || !v.Agrees {
		t.Fatalf("validation %+v, error %v", v, err)
	}
	result.Ranks[0] += 1e-9
	result.Ranks[1] -= 1e-9
	if err := Validate(t.Context(), g, o, result); err != nil || result.Validation.Agrees || result.Validation.Converged {
		t.Errorf("wrong ranks passed: %+v, error %v", result.Validation, err)
	}
	result, err = Solve(t.Context(), g, DefaultOptions())
	if v := result.Validation; err != nil || v.Start != FromUniform || !v.Converged || v.Took <= 0 {
		t.Errorf("at the usual damping: %+v, error %v", v, err)
	}
}

func TestStreamRefusesBadInput(t *testing.T) {
	for want, blocks := range map[string][]Block{
		"no pages":        nil,
		"has not arrived": {{Shares: []int32{1}, Links: []Link{{0, 1}}}},
		"no share left":   {{Shares: []int32{1}, Links: []Link{{0, 0}, {0, 0}}}},
		"settled":         {{Shares: []int32{1}, Settled: []int32{0}}, {Shares: []int32{0}, Links: []Link{{0, 1}}}},
	} {
		if _, err := streamAll(blocks, DefaultOptions()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
	for _, damping := range []float64{-0.1, 1, 1.1, math.NaN()} {
		if _, err := streamAll(nil, options(Auto, damping)); err == nil || !strings.Contains(err.Error(), "damping") {
			t.Errorf("damping %v: error %v", damping, err)
		}
	}
}

func TestStreamCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Stream(ctx, make(chan Block), DefaultOptions()); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestStreamIsRepeatableToTheBit(t *testing.T) {
	blocks := split(randomGraph(4, 700, 8), 300)
	for _, method := range Methods() {
		first, err1 := streamAll(blocks, options(method, 0.9))
		again, err2 := streamAll(blocks, options(method, 0.9))
		if err := errors.Join(err1, err2); err != nil || !slices.Equal(first.Ranks, again.Ranks) {
			t.Errorf("%s: two runs differ (%v)", method, err)
		}
	}
}

func TestAWarmKrylovStreamIsRightWhetherOrNotItsSprintEnds(t *testing.T) {
	weighted := split(randomGraph(9, 700, 6), 64)
	weigh(weighted, rand.New(rand.NewPCG(1, 2)))
	for _, blocks := range [][]Block{split(randomGraph(9, 700, 6), 64), weighted, split(tangleWithTail(50, 650), 64)} {
		for _, damping := range []float64{0, 0.85, 0.9999} {
			result, err := streamAll(blocks, options(Krylov, damping))
			checkResult(t, result, err, reference(Join(blocks), damping, nil))
		}
	}
}
