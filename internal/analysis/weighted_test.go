package analysis

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

// drawCrawl draws a small site with content, a template and some twins.
func drawCrawl(t *rapid.T) *page.Site {
	n := rapid.IntRange(2, 9).Draw(t, "pages")
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	url := func(number int) string { return fmt.Sprint(testsite.Origin, "/", number) }
	site := new(page.Site)
	for i := range n {
		p := &page.Page{URL: url(i), Status: 200, ContentType: "text/html", Kind: page.Kinds()[rng.IntN(2)]}
		if i > 1 && rng.IntN(4) == 0 {
			p.Canonical = url(rng.IntN(i))
		}
		for place, target := range rng.Perm(n + 1)[:rng.IntN(min(n, 5))] {
			if target != i {
				p.Links = append(p.Links, page.Link{URL: url(target), ContentPlace: int32(rng.IntN(2) * (place + 1))})
			}
		}
		site.Pages = append(site.Pages, p)
	}
	return site
}

func byReaders(site *page.Site) *Subject {
	given := settings.Default()
	given.Model.Reader, given.Solve.SkipValidation = true, true
	s := Of(run.FromSite(site, given))
	must(0, s.Rank(context.Background(), RankOptions{}))
	return s
}

// relinked returns a copy of a site in which a page's link to a URL is gone, or is new and last in its content.
func relinked(site *page.Site, from int, url string) (_ *page.Site, isNew bool) {
	p := *site.Pages[from]
	p.Links = slices.DeleteFunc(slices.Clone(p.Links), func(l page.Link) bool { return l.URL == url })
	if isNew = len(p.Links) == len(site.Pages[from].Links); isNew {
		p.Links = append(p.Links, page.Link{URL: url, ContentPlace: 99})
	}
	pages := slices.Clone(site.Pages)
	pages[from] = &p
	return &page.Site{Pages: pages}, isNew
}

func TestWhatIfAndExplainHoldUnderTheReaderModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		site := drawCrawl(t)
		s, ends := byReaders(site), rapid.SliceOfNDistinct(rapid.IntRange(0, len(site.Pages)-1), 2, 2, rapid.ID).Draw(t, "link")
		s.Settings.Solve.Method = rapid.SampledFrom(solver.Methods()).Draw(t, "method")
		link := []string{site.Pages[ends[0]].URL + " " + site.Pages[ends[1]].URL}
		edited, isNew := relinked(site, ends[0], site.Pages[ends[1]].URL)
		edits := Edits{Remove: link}
		if isNew {
			edits = Edits{Add: link}
		}
		want := byReaders(edited)
		for _, p := range must(s.WhatIf(context.Background(), edits)).Pages {
			e := s.Explain(p.Number)
			for _, given := range e.Links {
				e.Teleport += given.Amount
			}
			if math.Abs(p.Rank-want.Ranks[p.Number]) > 2e-10 || math.Abs(e.Teleport-e.Rank) > 1e-10 {
				t.Fatalf("page %+v, want %v; explained as %+v", p, want.Ranks[p.Number], e)
			}
		}
	})
}

func TestBoostFindsTheBestLinkUnderTheReaderModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		site := drawCrawl(t)
		s, target := byReaders(site), site.Pages[1].URL
		s.Settings.Solve.Method = rapid.SampledFrom([]solver.Method{solver.Factored, solver.Krylov}).Draw(t, "method")
		best := s.Ranks[1]
		for from := range site.Pages {
			if from != 1 && !slices.Contains(s.Targets(from), 1) {
				edited, _ := relinked(site, from, target)
				best = max(best, byReaders(edited).Ranks[1])
			}
		}
		after := must(s.WhatIf(context.Background(), Edits{Boost: target, BoostLinks: 1}))
		got := after.Pages[slices.IndexFunc(after.Pages, func(p ranking.Page) bool { return p.URL == target })].Rank
		if math.Abs(got-best) > 1e-9 || len(after.Boosts) > 0 && math.Abs(after.Boosts[0].Rank-best) > 1e-9 {
			t.Fatalf("%+v gives %v, and the best link %v", after.Boosts, got, best)
		}
	})
}

func TestReachAndPruningFollowTheWeights(t *testing.T) {
	s := ranked(must(layers.Read(strings.NewReader("A B 3\nA C 1\nA D 4\nB A 1\nC A 1"), layers.ReadOptions{Weighted: true})))
	// A visitor gets to C at once, or comes back through B: r = α/8 + α²·(3/8)·r.
	if reach := *must(s.Reach(t.Context(), []int{2})); math.Abs(reach-0.85/8/(1-0.85*0.85*3/8)) > 1e-11 {
		t.Errorf("reach %v", reach)
	}
	s.Settings.Solve.Method, s.Settings.Solve.Damping = solver.Power, 1
	testenv.Check(t, s.Rank(t.Context(), RankOptions{Prune: true}))
	if !floats.EqualApprox(s.Ranks, []float64{0.5, 0.375, 0.125, 0.25}, 1e-9) {
		t.Errorf("ranks %v", s.Ranks)
	}
}

func TestSectionsFollowCategoriesWhereFoldersAreDates(t *testing.T) {
	site := testsite.Sketch("/", "/2024/05/ferry/", "/2024/05/", "/sport/final/", "/regatta/")
	for _, p := range site.Pages {
		p.Kind = page.KindContent
	}
	site.Pages[1].Category, site.Pages[3].Category, site.Pages[4].Category = "Travel", "Football", "Sailing"
	if got := byReaders(site).SectionNames(); !slices.Equal(got, []string{"/", "Travel", datedSection, "/sport/", "Sailing"}) {
		t.Errorf("sections %q", got)
	}
}
