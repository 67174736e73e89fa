package run

import (
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/solver"
)

// depguard sees only direct imports. This also finds those by way of another package.
func TestPlainDataBringsNoCrawlerOrDatabaseWithIt(t *testing.T) {
	// net/http is not among these, as the library that reads xlsx files imports it.
	unwanted := []string{"github.com/gocolly/colly/v2", "github.com/siterank/siterank/internal/web/fetch", "database/sql"}
	for _, pattern := range []string{"./...", "../analysis/...", "../audit/...", "../diff", "../report"} {
		listed, err := exec.CommandContext(t.Context(), "go", "list", "-deps", pattern).Output()
		testenv.Check(t, err)
		for _, path := range unwanted {
			if slices.Contains(strings.Fields(string(listed)), path) {
				t.Errorf("%s depends on %s", pattern, path)
			}
		}
	}
}

func TestASummaryGivesItsTimesInSeconds(t *testing.T) {
	lastPage := time.Now()
	solved := &solver.Result{Ready: lastPage.Add(1500 * time.Millisecond), Busy: 4 * time.Second, ErrorBound: math.Inf(1)}
	got := Summarize(solved, 1, lastPage).Solver
	if got.TailSeconds != 1.5 || got.SolveSeconds != 4 || got.ErrorBound != nil {
		t.Errorf("%+v", got)
	}
}

func TestRanksThatDidNotConvergeOrAgreeAreAnError(t *testing.T) {
	for want, summary := range map[string]Summary{
		"<nil>":             {Solver: Solver{Converged: true}, Validation: &Validation{Agrees: true}},
		"did not converge":  {Validation: &Validation{Agrees: true}},
		"independent check": {Solver: Solver{Converged: true}, Validation: &Validation{}},
	} {
		if got := fmt.Sprint(summary.Err()); !strings.Contains(got, want) {
			t.Errorf("error %q, want %q", got, want)
		}
	}
}

func TestTotalsCountBrokenPagesAndTheRankWithAds(t *testing.T) {
	r := Run{Ranks: []float64{0.5, 0.25, 0.125, 0.125}, Site: &page.Site{Pages: []*page.Page{
		{Status: 200},
		{Status: 200, Ads: &page.Ads{Networks: []string{"adsense"}}},
		{Status: 400, Ads: &page.Ads{Words: 9}},
		{},
	}}}
	if totals := r.Totals(); *totals.BrokenCount != 2 || *totals.AdRankShare != 0.25 {
		t.Errorf("%d broken, and ads on %v of the rank", *totals.BrokenCount, *totals.AdRankShare)
	}
}
