package layers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/solver"
)

const origin = "https://site.example/"

// drawSite draws pages with canonical chains and loops, redirects, broken pages and links to nowhere.
func drawSite(t *rapid.T) *page.Site {
	n := rapid.IntRange(1, 60).Draw(t, "pages")
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	anywhere := func() string { return fmt.Sprint(origin, rng.IntN(n+n/3+1)) }
	site := new(page.Site)
	for i := range n {
		p := &page.Page{URL: fmt.Sprint(origin, i), Status: 200, ContentType: "text/html", Kind: page.KindListing}
		site.Pages = append(site.Pages, p)
		if i > 0 && rng.IntN(10) == 0 {
			p.Status, p.Kind = 404, page.KindError
			continue
		}
		if rng.IntN(2) == 0 {
			p.Kind = page.KindContent
		}
		if rng.IntN(3) == 0 {
			p.Canonical = anywhere()
		}
		for _, place := range rng.Perm(rng.IntN(7)) {
			link := page.Link{URL: anywhere(), Nofollow: rng.IntN(8) == 0, External: rng.IntN(8) == 0}
			if rng.IntN(2) == 0 {
				link.ContentPlace = int32(place + 1)
			}
			p.Links = append(p.Links, link)
		}
	}
	for i := n; i < n+n/5; i++ {
		site.Redirects = append(site.Redirects, page.Redirect{From: fmt.Sprint(origin, i), To: anywhere()})
	}
	return site
}

// wording is the reader model, written out from its description and sharing no code with the builder.
type wording struct {
	*page.Site
	numbers map[string]int
}

func newWording(site *page.Site) wording {
	w := wording{site, map[string]int{}}
	for i, p := range site.Pages {
		w.numbers[p.URL] = i
	}
	for from, end := range site.RedirectEnds() {
		if number, isPage := w.numbers[end]; isPage {
			w.numbers[from] = number
		}
	}
	return w
}

func (w wording) original(start int) int {
	at := start
	for range len(w.Pages) + 1 {
		next, isPage := w.numbers[w.Pages[at].Canonical]
		if !isPage || next == at || w.Pages[next].Broken() {
			return at
		}
		at = next
	}
	return start
}

func (w wording) weight(p *page.Page, link page.Link, contentShare float64) float64 {
	place, alike, others := 0, 0, 0
	for _, other := range p.Links {
		switch {
		case other.External:
		case (other.ContentPlace > 0) != (link.ContentPlace > 0):
			others++
		default:
			alike++
		}
	}
	for i := range p.Links {
		if other := p.Links[i]; !other.External && other.ContentPlace > 0 && other.ContentPlace <= link.ContentPlace {
			place++
		}
	}
	if link.ContentPlace <= 0 {
		place, contentShare = int(-link.ContentPlace), 1-contentShare
	}
	if others == 0 {
		contentShare = 1
	}
	sum := 0.0
	for k := range alike {
		sum += math.Pow(float64(k+1), -0.5)
	}
	return contentShare * math.Pow(float64(place), -0.5) / sum
}

func (w wording) ranks(damping, contentShare float64) []float64 {
	n := len(w.Pages)
	b, teleport := mat.NewDense(n, n, nil), make([]float64, n)
	teleport[w.original(0)] = 1
	for from, p := range w.Pages {
		b.Set(from, from, b.At(from, from)+1)
		if p.Kind == page.KindContent && w.original(from) == from {
			teleport[from] = 1
		}
		var inTemplate int32
		for _, link := range p.Links {
			if link.ContentPlace == 0 && !link.External {
				inTemplate++
				link.ContentPlace = -inTemplate // This copy carries its place in the template to weight.
			}
			if to, isPage := w.numbers[link.URL]; isPage && !link.External && !link.Nofollow {
				b.Set(w.original(to), from, b.At(w.original(to), from)-damping*w.weight(p, link, contentShare))
			}
		}
	}
	var x mat.VecDense
	if err := x.SolveVec(b, mat.NewVecDense(n, teleport)); err != nil {
		panic(err)
	}
	return floats.ScaleTo(make([]float64, n), 1/mat.Sum(&x), x.RawVector().Data)
}

// visitsOf brings the redirects in among the pages, so that links and twins have to wait for them.
func visitsOf(site *page.Site) (visits []page.Visit) {
	for i, p := range site.Pages {
		visits = append(visits, page.Visit{Page: p, Queued: len(site.Pages) - i, EndsLayer: i%5 == 0})
		if i%3 == 0 && i/3 < len(site.Redirects) {
			visits = append(visits, page.Visit{Redirects: site.Redirects[i/3:][:1], Queued: 1})
		}
	}
	return visits
}

func TestEveryMethodRanksByTheReaderModelLiveAndSaved(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		site, o := drawSite(t), solver.DefaultOptions()
		o.Damping = rapid.SampledFrom([]float64{0.5, 0.85, 0.99}).Draw(t, "damping")
		model := Model{Reader: true, ContentShare: rapid.SampledFrom([]float64{0, 0.7, 1}).Draw(t, "share")}
		want := newWording(site).ranks(o.Damping, model.ContentShare)
		for _, o.Method = range solver.Methods() {
			blocks := make(chan solver.Block, 3*len(site.Pages))
			builder := model.NewBuilder(func(b solver.Block) { blocks <- b })
			for _, visit := range visitsOf(site) {
				builder.Add(visit)
			}
			builder.Flush()
			close(blocks)
			live, liveErr := solver.Stream(context.Background(), blocks, o)
			saved, savedErr := solver.Solve(context.Background(), model.Graph(site).Graph, o)
			if err := errors.Join(liveErr, savedErr); err != nil {
				t.Fatal(err)
			}
			for _, result := range []*solver.Result{live, saved} {
				if d := floats.Distance(result.Ranks, want, 1); d > result.ErrorBound+1e-14 || !result.Converged || !result.Validation.Agrees {
					t.Fatalf("%s is off by %g: %+v", o.Method, d, result)
				}
			}
		}
	})
}

func TestPagesThatAllNameTheHomePageAreNotFolded(t *testing.T) {
	for _, pages := range []int{3, 50} {
		for _, isOnePage := range []bool{false, true} {
			site := new(page.Site)
			for i := range pages {
				p := &page.Page{URL: fmt.Sprint(origin, i), Status: 200, ContentType: "text/html", Canonical: origin + "0"}
				if !isOnePage {
					p.Title = fmt.Sprint("Story ", i)
				}
				site.Pages = append(site.Pages, p)
			}
			if twins := FindTwins(site); twins.AllNameHome == isOnePage || (slices.Max(twins.Original) == 0) != isOnePage {
				t.Errorf("%d pages, all one: %v; twins %+v", pages, isOnePage, twins)
			}
		}
	}
}
