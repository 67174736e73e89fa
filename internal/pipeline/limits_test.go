package pipeline

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/solver"
)

// citingSite has numbered pages that form a tree and also cite far and wide. Some
// links redirect, and many pages wait for one that comes late.
func citingSite(w http.ResponseWriter, r *http.Request) {
	const pages, late = 3000, 950
	kind, text, _ := strings.Cut(r.URL.Path[1:], "/")
	n, _ := strconv.Atoi(text)
	if kind == "old" {
		http.Redirect(w, r, "/p/"+text, http.StatusMovedPermanently)
		return
	}
	var refs []string
	for child := 3*n + 1; child <= 3*n+3 && child < pages; child++ {
		refs = append(refs, fmt.Sprint("/p/", child))
	}
	if n > 400 && n < 900 && n%13 != 0 { // A redirect brings the multiples of 13 in early.
		refs = append(refs, fmt.Sprint("/p/", late), fmt.Sprint("/p/", n/7))
	}
	if n%50 == 7 {
		refs = append(refs, fmt.Sprint("/old/", n*13%pages))
	}
	Links(refs...)(w, r)
}

func TestALimitDoesNotCostTheAlgebraicMethod(t *testing.T) {
	server := Serve(t, Routes{"*": citingSite})
	for _, limit := range []settings.Values{
		{"max-pages": {"1000"}},
		{"max-depth": {"6"}},
		{"max-pages": {"1000"}, "model": {"reader"}},
	} {
		s := settings.Default()
		testenv.Check(t, s.Apply(limit))
		s.Crawl.URL, s.Crawl.FollowTraps, s.Solve.Method = server.URL+"/p/0", true, solver.Factored
		var settled, foreseen int
		builder := s.Model.NewBuilder(func(b solver.Block) {
			if b.Expected > 0 {
				settled += len(b.Settled) + len(b.Quiet)
				foreseen += len(b.Foreseen)
			}
		})
		crawl, err := crawler.New(crawlerConfig(s))
		testenv.Check(t, err)
		testenv.Check(t, crawl.Crawl(t.Context(), builder.Add))

		r, err := Run(t.Context(), Plan{Settings: s})
		testenv.Check(t, err)
		if pages := len(r.Ranks); settled < pages*8/10 || foreseen == 0 {
			t.Errorf("%v: %d of %d pages were done before the end, and %d groups foreseen", limit, settled, pages, foreseen)
		}
		want, err := solver.Solve(t.Context(), s.Model.Graph(r.Site).Graph, solver.DefaultOptions())
		testenv.Check(t, err)
		if off := floats.Distance(r.Ranks, want.Ranks, 1); off > 1e-9 || r.Summary.Solver.Method != solver.Factored {
			t.Errorf("%v: off by %g, %+v", limit, off, r.Summary.Solver)
		}
	}
}
