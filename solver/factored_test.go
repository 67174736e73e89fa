package solver

import (
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/siterank/siterank/internal/dev/testenv"
)

// tangleWithTail is a dense tangle that settles early, then a chain of pages that link into it.
func tangleWithTail(tangle, tail int) *Graph {
	links := randomGraph(6, tangle, 100).asBlock().Links
	for page := int32(tangle); page < int32(tangle+tail); page++ {
		links = append(links, Link{page - 1, page}, Link{page, page % int32(tangle)}, Link{page, page / 2})
	}
	return NewGraph(tangle+tail, links)
}

func TestTheCoreIsInvertedBeforeTheEndAndDroppedIfTheEndRecedes(t *testing.T) {
	g := tangleWithTail(300, 500)
	blocks := split(g, 20)
	blocks[17].Expected, blocks[18].Expected = 10, 10 // a false dawn
	s := newStream(options(Auto, 0.99))
	var hasCore []bool
	for i, block := range blocks {
		testenv.Check(t, s.add(t.Context(), block))
		hasCore = append(hasCore, s.exact.inverse.(*factors).core != nil)
		if i%6 == 0 && floats.Distance(s.liveRanks(t.Context()), reference(Join(blocks[:i+1]), 0.99, nil), 1) > 1e-10 {
			t.Errorf("the live ranks after block %d are wrong", i)
		}
	}
	if got := slices.Compact(slices.Clone(hasCore)); !slices.Equal(got, []bool{false, true, false, true}) || !hasCore[len(blocks)-2] {
		t.Errorf("core after each block: %v", hasCore)
	}
	result, err := s.finish(t.Context())
	checkResult(t, result, err, reference(g, 0.99, nil))
}

func TestAutoTurnsToKrylovAndSaysWhy(t *testing.T) {
	late := split(tangleWithTail(300, 900), 50)
	late[15].Sent = time.Now().Add(-time.Minute)
	cut := split(randomGraph(7, 3000, 4), 250)
	for i := range cut {
		cut[i].Settled = nil
	}
	for why, blocks := range map[string][]Block{
		"too tangled": split(randomGraph(7, 6000, 80), 3000), "keep up": late, "still to factorise": cut,
	} {
		result, err := streamAll(blocks, DefaultOptions())
		testenv.Check(t, err)
		if result.Method != Krylov || !strings.Contains(result.Reason, why) || !result.Converged || !result.Validation.Agrees {
			t.Errorf("want %q: %s, %q, converged %v", why, result.Method, result.Reason, result.Converged)
		}
	}
}

func TestFlowSetActsAsAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var set flowSet
		model := map[int32]float64{}
		for _, step := range rapid.SliceOfN(rapid.Int32Range(0, 99), 0, 400).Draw(t, "steps") {
			target := step / 2 * 1000
			if weight, present := model[target]; present && step%2 == 0 {
				if delete(model, target); set.take(target) != weight {
					t.Fatalf("took a wrong weight for %d", target)
				}
			} else if set.reserve(1); set.add(target, 1) == present {
				t.Fatalf("%d was present: %v", target, present)
			} else {
				model[target]++
			}
		}
		if set.count != len(model) {
			t.Fatalf("%d targets, want %d", set.count, len(model))
		}
	})
}

func TestLinksFromQuietPagesStillCount(t *testing.T) {
	g := tangleWithTail(100, 400)
	blocks := split(g, 20)
	for i := range blocks { // Some pages claim to be done as they arrive, though the next page is still to come.
		if page := int32(20*i + 19); page%100 == 19 && page > 100 {
			blocks[i].Quiet = []int32{page}
		}
	}
	s := newStream(options(Factored, 0.85))
	for _, block := range blocks {
		testenv.Check(t, s.add(t.Context(), block))
	}
	result, err := s.finish(t.Context())
	checkResult(t, result, err, reference(g, 0.85, nil))
	if result.Method != Factored || s.exact.inverse.omitted() == 0 {
		t.Errorf("%s: %s", result.Method, result.Reason)
	}
}

func TestAutoLeavesACoreThatIsSlowerThanIterating(t *testing.T) {
	result, err := streamAll(split(randomGraph(8, 4500, 30), 100), DefaultOptions())
	testenv.Check(t, err)
	if result.Method != Krylov || !strings.Contains(result.Reason, "iterating is faster") || !result.Validation.Agrees {
		t.Errorf("%s: %s", result.Method, result.Reason)
	}
}
