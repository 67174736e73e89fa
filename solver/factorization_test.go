package solver

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestRelinkingEqualsRankingFromScratch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		block := Join(drawBlocks(t, 40)).asBlock()
		o := options(rapid.SampledFrom(algebraicMethods).Draw(t, "method"), drawDamping(t))
		f, err := Factorize(context.Background(), Join([]Block{block}), o)
		if err != nil {
			t.Fatal(err)
		}
		n := len(block.Shares)
		anyPage := rapid.Int32Range(0, int32(n-1))
		for range rapid.IntRange(0, 4).Draw(t, "edits") {
			page, targets := anyPage.Draw(t, "page"), rapid.SliceOfN(anyPage, 0, 4).Draw(t, "targets")
			block.Shares[page] = int32(len(targets) + rapid.IntRange(0, 1).Draw(t, "lost"))
			weights := slices.Repeat([]float64{1 / float64(block.Shares[page])}, len(targets))
			if block.Weights == nil {
				f = f.Relink(page, targets, block.Shares[page])
			} else {
				for i := range weights {
					weights[i] /= float64(i + 1)
				}
				f = f.Reweigh(page, targets, weights)
			}
			block = withLinks(block, page, targets, weights)
		}
		g, a, b := Join([]Block{block}), make([]float64, n), uniform(n)
		a[anyPage.Draw(t, "teleport")] = 1
		for _, o.Teleport = range [][]float64{nil, a} {
			result, err := f.Rank(o.Teleport)
			if err == nil {
				err = Validate(context.Background(), g, o, result)
			}
			checkResult(t, result, err, reference(g, o.Damping, o.Teleport))
		}
		if left, right := floats.Dot(f.SolveTransposed(a), b), floats.Dot(a, f.Solve(b)); math.Abs(left-right) > 1e-9*right {
			t.Fatalf("(aᵀB⁻¹)b = %v, but aᵀ(B⁻¹b) = %v", left, right)
		}
	})
}

func TestTransposedSolveThroughACore(t *testing.T) {
	f, err := Factorize(t.Context(), tangleWithTail(300, 100), DefaultOptions())
	testenv.Check(t, err)
	a, b := make([]float64, 400), make([]float64, 400)
	a[350], b[390] = 1, 1
	if left, right := f.SolveTransposed(a)[390], f.Solve(b)[350]; math.Abs(left-right) > 1e-15 || right == 0 {
		t.Errorf("one entry of B⁻¹ is both %v and %v", left, right)
	}
}

func TestHITS(t *testing.T) {
	for graph, want := range map[string][2][]float64{
		"A: B C D; B: A D; C: E; D: B C": {{.208712153, 1, 1, .791287847, 0}, {1, .358257569, 0, .716515139, 0}},
		"A: C D; B: C D":                 {{0, 0, 1, 1}, {1, 1, 0, 0}},
		"A: B; C: D":                     {{0, 1, 0, 1}, {1, 0, 1, 0}},
		"A:; B:":                         {{1, 1}, {1, 1}},
		"A: A":                           {{1}, {1}},
	} {
		hits, err := SolveHITS(t.Context(), parse(graph))
		testenv.Check(t, err)
		for kind, scores := range [][]float64{hits.Authorities, hits.Hubs} {
			sum := floats.Sum(scores)
			if floats.Scale(1/floats.Max(scores), scores); !floats.EqualApprox(scores, want[kind], 1e-9) || math.Abs(sum-1) > 1e-15 || !hits.Converged {
				t.Errorf("%s: scores %v, summing to %v", graph, scores, sum)
			}
		}
	}
}

// withLinks replaces the links of one page. The weights count only in a weighted block.
func withLinks(old Block, page int32, targets []int32, weights []float64) Block {
	edited := Block{Shares: old.Shares}
	for i, link := range old.Links {
		if link.From != page {
			edited.Links = append(edited.Links, link)
			edited.Weights = append(edited.Weights, old.carried(1, i, old.Shares))
		}
	}
	for _, target := range targets {
		edited.Links = append(edited.Links, Link{page, target})
	}
	edited.Weights = append(edited.Weights, weights...)
	if old.Weights == nil {
		edited.Weights = nil
	}
	return edited
}

func TestWeightsMustBePartsOfARank(t *testing.T) {
	links := []Link{{0, 0}, {0, 1}}
	for _, weights := range [][]float64{{0.5, -0.1}, {0.5, math.NaN()}, {0.7, 0.7}} {
		block := Block{Shares: []int32{2, 0}, Links: links, Weights: weights}
		_, streamErr := streamAll([]Block{block}, DefaultOptions())
		_, solveErr := Solve(t.Context(), Join([]Block{block}), DefaultOptions())
		if streamErr == nil || solveErr == nil {
			t.Errorf("%v gave the errors %v and %v", weights, streamErr, solveErr)
		}
	}
}
