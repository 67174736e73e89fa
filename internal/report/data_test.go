package report

import (
	"fmt"
	"testing"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
)

func TestTheDataKeepsTheCostliestPlacementsAndNamesPagesByPlace(t *testing.T) {
	r := run.FromSite(testsite.Sketch("/ /a", "/a /b", "/b"), settings.Default())
	r.Ranks = []float64{0.2, 0.3, 0.5}
	found := new(audit.Audit)
	for cost := range mostRows + 1 {
		found.Placements = append(found.Placements, audit.Placement{Cost: new(float64(cost))})
	}
	d, err := New(t.Context(), r, found)
	testenv.Check(t, err)
	if kept := d.Audit.Placements; len(kept) != mostRows || *kept[0].Cost != mostRows {
		t.Errorf("%d placements, the first of which cost %v", len(kept), *kept[0].Cost)
	}
	if got := fmt.Sprint(d.Pages.URL, d.Pages.Parent, d.Pages.Sources); got != "[/b /a /] [1 2 -1] [[1] [2] []]" {
		t.Errorf("pages, parents and sources: %s", got)
	}
}
