package analysis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ranked(g *layers.Graph) *Subject {
	s := Of(&run.Run{Graph: g, Settings: settings.Default()})
	s.Settings.Solve.SkipValidation = true
	must(0, s.Rank(context.Background(), RankOptions{}))
	return s
}

func subject(text string) *Subject {
	return ranked(must(layers.Read(strings.NewReader(text), layers.ReadOptions{Format: layers.Adjacency})))
}

func (s *Subject) rankOf(name string) float64 { return s.Ranks[must(s.Find(name))] }

func TestPruningGivesTheTextbookRanks(t *testing.T) {
	s := subject("A: B C D; B: A D; C: E; D: B C")
	s.Settings.Solve.Method, s.Settings.Solve.Damping = solver.Power, 1
	testenv.Check(t, s.Rank(t.Context(), RankOptions{Prune: true}))
	if !floats.EqualApprox(s.Ranks, []float64{2. / 9, 4. / 9, 13. / 54, 3. / 9, 13. / 54}, 1e-9) {
		t.Errorf("ranks %v", s.Ranks)
	}
	if _, refused := errors.AsType[InputError](subject("A: B").Rank(t.Context(), RankOptions{Prune: true})); !refused {
		t.Error("pruning everything was not refused")
	}
}

func TestTrustDoesNotReachWhatTheSeedsCannot(t *testing.T) {
	s := subject("A: B; B: A E; C: D A; D: C")
	trust, spam, err := s.Trust(t.Context(), must(s.ReadWeights(strings.NewReader("A"), ListOptions{})))
	testenv.Check(t, err)
	if c := must(s.Find("C")); trust[c] != 0 || spam[c] != 1 || spam[0] >= 0 || math.Abs(floats.Sum(trust)-1) > 1e-12 {
		t.Errorf("trust %v, spam mass %v", trust, spam)
	}
}

func TestAQueryConfinesHITS(t *testing.T) {
	r := must(subject("hub: go-a go-b; fan: go-a far; far: away").Compare(t.Context(), Comparison{Algorithms: []string{Authority, Hub}, Top: 1, Query: "GO-"}))
	if len(r.Pages) != 4 || r.Leaders[0].Pages[0].URL != "go-a" || r.Leaders[1].Pages[0].URL != "hub" || r.Jaccard[0].Value != 0 {
		t.Errorf("%+v", r)
	}
}

func TestPageLists(t *testing.T) {
	s := subject("A: B; B: C")
	for _, text := range []string{
		"A\nC 0.5", "# Exported: today\nurl,score,note\nA,1,x\nC,0.5,y", "\ufeff# seeds\r\nA,1\r\nC,0.500\r\n", "Seeds\nweight;page\n1;A\n0,5;C", "A 1\nC 0,5", "url\tweight\nA\t\nC\t0.25\nC\t0.25",
	} {
		if got, err := s.ReadWeights(strings.NewReader(text), ListOptions{}); err != nil || !slices.Equal(got, []float64{1, 0, 0.5}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"": "empty", "A,1,5\nC,1": "more than a page", "A 0": "empty", "A\nB -1": "line 2: the weight -1 is negative", "A x": "not a number", "A;1,200": "ambiguous", "a": "nearest are A",
	} {
		if _, err := s.ReadWeights(strings.NewReader(text), ListOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v", text, err)
		}
	}
	if got := must(s.Weights("[AB]", ListOptions{})); !slices.Equal(got, []float64{1, 1, 0}) {
		t.Errorf("the pattern gives %v", got)
	}
}

func TestStructure(t *testing.T) {
	got := subject("c1: c2; c2: c3 o; c3: c1; i: c1 tube t1; tube: o; t2: o; o: x; x: y; y: x; d1: d2").Structure()
	names := func(g Group) string { return strings.Join(slices.Sorted(slices.Values(g.Pages)), " ") }
	b := got.BowTie
	parts := []string{names(b.Core), names(b.In), names(b.Out), names(b.Tubes), names(b.Tendrils), names(b.Disconnected), names(got.DeadEnds)}
	if want := "c1 c2 c3|i|o x y|tube|t1 t2|d1 d2|d2 t1"; strings.Join(parts, "|") != want || len(got.Traps) != 1 || names(got.Traps[0]) != "x y" {
		t.Errorf("parts %q, traps %v", parts, got.Traps)
	}
	if whole := subject("A: B; B: A").Structure(); len(whole.Traps) != 0 || len(whole.Sections) != 0 {
		t.Errorf("%+v", whole)
	}
}

func TestAFarmIsFoundAndPaginationIsNot(t *testing.T) {
	text := "/ /shop/deal /blog/1\n/shop/deal /\n"
	for i := 1; i <= 12; i++ {
		text += fmt.Sprintf("/shop/deal /shop/s%d\n/shop/s%[1]d /shop/deal\n/blog/1 /blog/%[2]d\n/blog/%[2]d /blog/1 /blog/%[1]d\n", i, i+1)
	}
	got := subject(text).Structure()
	if len(got.Farms) != 1 || got.Farms[0].Target != "/shop/deal" || got.Farms[0].Supporters.Count != 12 {
		t.Errorf("farms %+v", got.Farms)
	}
	flowing := 0.0
	for _, flow := range got.Flows {
		flowing += flow.Rank
	}
	if len(got.Sections) != 3 || math.Abs(flowing-0.85) > 1e-12 {
		t.Errorf("sections %+v carry %v", got.Sections, flowing)
	}
}

func TestALongChainNeedsNoStack(t *testing.T) {
	const pages = 200_000
	g := &layers.Graph{Names: make([]string, pages)}
	var links []solver.Link
	for i := range int32(pages - 1) {
		links = append(links, solver.Link{From: i, To: i + 1})
	}
	g.Graph = solver.NewGraph(pages, links)
	if s := ranked(g); s.Structure().BowTie.Out.Count != pages-1 || len(s.Explain(pages-1).Path) != pages {
		t.Error("the chain was not followed to its end")
	}
}

// sketch is a small graph as plain sets, which the tests edit by themselves.
type sketch map[int][]int

func drawSketch(t *rapid.T) sketch {
	n, g := rapid.IntRange(1, 9).Draw(t, "pages"), sketch{}
	for page := range n {
		g[page] = rapid.SliceOfNDistinct(rapid.IntRange(0, n-1), 0, min(n, 3), rapid.ID).Draw(t, "targets")
	}
	return g
}

func (g sketch) subject() *Subject {
	text := ""
	for page := range 9 {
		if targets, exists := g[page]; exists {
			text += fmt.Sprintln(page, strings.Trim(fmt.Sprint(targets), "[]"))
		}
	}
	return subject(text)
}

func TestAnExplanationAddsUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSketch(t).subject()
		for page := range s.Ranks {
			e := s.Explain(page)
			for _, link := range e.Links {
				e.Teleport += link.Amount
			}
			if math.Abs(e.Teleport-e.Rank) > 1e-10 {
				t.Fatalf("%+v", e)
			}
		}
	})
}

func TestWhatIfEqualsRankingTheEditedGraph(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawSketch(t)
		s, anyPage := g.subject(), rapid.IntRange(0, len(g)-1)
		s.Settings.Solve.Method = rapid.SampledFrom(solver.Methods()).Draw(t, "method")
		var e Edits
		for _, from := range rapid.SliceOfNDistinct(anyPage, 0, min(3, len(g)), rapid.ID).Draw(t, "sources") {
			to := anyPage.Draw(t, "target")
			if at := slices.Index(g[from], to); at >= 0 {
				e.Remove, g[from] = append(e.Remove, fmt.Sprint(from, to)), slices.Delete(g[from], at, at+1)
			} else {
				e.Add, g[from] = append(e.Add, fmt.Sprint(from, to)), append(g[from], to)
			}
		}
		if gone := anyPage.Draw(t, "deleted"); gone > 0 {
			e.Delete = []string{fmt.Sprint(gone)}
			delete(g, gone)
			for page := range g {
				g[page] = slices.DeleteFunc(g[page], func(target int) bool { return target == gone })
			}
		}
		got, want := must(s.WhatIf(context.Background(), e)), g.subject()
		for _, p := range got.Pages {
			if math.Abs(p.Rank-want.rankOf(p.URL)) > 2e-10 || *p.RankBefore != s.rankOf(p.URL) || len(got.Pages) != len(g) {
				t.Fatalf("page %+v, want rank %v", p, want.rankOf(p.URL))
			}
		}
	})
}

func TestBoostFindsTheBestLinksOfAll(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawSketch(t)
		s := g.subject()
		s.Settings.Solve.Method = rapid.SampledFrom([]solver.Method{solver.Auto, solver.Krylov}).Draw(t, "method")
		boosts := must(s.WhatIf(context.Background(), Edits{Boost: "0", BoostLinks: 2})).Boosts
		for step := range min(2, len(boosts)+1) {
			best := g.subject().rankOf("0")
			reported := best
			for from := 1; from < len(g); from++ {
				if before := g[from]; !slices.Contains(before, 0) {
					g[from] = append(slices.Clone(before), 0)
					best, g[from] = max(best, g.subject().rankOf("0")), before
				}
			}
			if step < len(boosts) {
				from := int(boosts[step].From[0] - '0')
				reported, g[from] = boosts[step].Rank, append(g[from], 0)
			}
			if math.Abs(reported-best) > 1e-9 || math.Abs(g.subject().rankOf("0")-best) > 1e-9 {
				t.Fatalf("step %d of %+v: the best link gives %v", step, boosts, best)
			}
		}
	})
}

func TestPublicNotreDameScores(t *testing.T) {
	s := ranked(must(layers.Open(testenv.Data(t, "graphs/web-NotreDame.tsv.gz"), layers.ReadOptions{})))
	r := must(s.Compare(t.Context(), Comparison{Algorithms: []string{PageRank, Authority, InDegree}, Top: 30}))
	for i, want := range []string{"[{1963 0.00547377} {0 0.00546655} {10336 0.00497832}]", "[{12129 ", "[{12129 0.0329139} {0 0.0233906} {124802 0.0215701}]"} {
		if got := fmt.Sprintf("%.6v", r.Leaders[i].Pages[:3]); !strings.HasPrefix(got, want) {
			t.Errorf("%s opens %s", r.Leaders[i].Algorithm, got)
		}
	}
	if got := []float64{r.Jaccard[0].Value, r.Jaccard[1].Value, r.Jaccard[2].Value}; !slices.Equal(got, []float64{1. / 59, 16. / 44, 9. / 51}) {
		t.Errorf("Jaccard indices %v", got)
	}
}

// BenchmarkQuestions times the graph file that SITERANK_BENCH_GRAPH names.
func BenchmarkQuestions(b *testing.B) {
	path := os.Getenv("SITERANK_BENCH_GRAPH")
	if path == "" {
		b.Skip("SITERANK_BENCH_GRAPH is not set")
	}
	s := ranked(must(layers.Open(path, layers.ReadOptions{})))
	n, power := s.Graph.Pages(), s.Settings.Solve
	power.Method = solver.Power
	var factors *solver.Factorization
	weights := floats.Span(make([]float64, n), 1, 2)
	for name, question := range map[string]func(){
		"power":    func() { must(solver.Solve(b.Context(), s.Graph.Graph, power)) },
		"teleport": func() { must(factors.Rank(weights)) },
		"link": func() {
			must(factors.Relink(7, append(slices.Clone(s.Targets(7)), int32(n-1)), s.Graph.Shares[7]+1).Rank(nil))
		},
		"three": func() {
			must(0, s.Rank(b.Context(), RankOptions{}))
			_, _, err := s.hits(b.Context(), nil)
			must(s.inDegrees(), err)
		},
	} {
		b.Run(name, func(b *testing.B) {
			if name == "teleport" || name == "link" {
				factors = must(solver.Factorize(b.Context(), s.Graph.Graph, s.Settings.Solve))
			}
			for b.Loop() {
				question()
			}
		})
	}
}

func TestAFewBackLinksOrAWellLinkedPageAreNoFarm(t *testing.T) {
	const fiveSupporters = "T: a b c d e; a: T; b: T; c: T; d: T; e: T"
	var admirers strings.Builder
	for i := range 40 {
		fmt.Fprintf(&admirers, "; T: x%d; x%[1]d: T other", i)
	}
	for text, farms := range map[string]int{
		fiveSupporters:                         1,
		"T: a b c d e; a: T; b: T; c: T; d: T": 0,
		fiveSupporters + admirers.String():     0,
	} {
		if got := subject(text).Farms(); len(got) != farms {
			t.Errorf("%.40s has the farms %+v", text, got)
		}
	}
}

func TestTheLargestContributionAndTheLargestMoveComeFirst(t *testing.T) {
	s := subject("A: T B C; B: T; C: A B; T: A")
	if links := s.Explain(must(s.Find("T"))).Links; links[0].From != "B" || links[1].From != "A" {
		t.Errorf("contributions %+v", links)
	}
	if movers := must(s.WhatIf(t.Context(), Edits{Remove: []string{"A C"}})).Movers; movers[0].URL != "C" {
		t.Errorf("movers %+v", movers)
	}
}
