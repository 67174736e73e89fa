package history

import (
	"encoding/json"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/store"
)

func saved(tb testing.TB, sites ...*page.Site) *store.Store {
	db, err := store.Open(tb.Context(), tb.TempDir()+"/runs.db")
	testenv.Check(tb, err)
	tb.Cleanup(func() { testenv.Check(tb, db.Close()) })
	for _, site := range sites {
		r := run.FromSite(site, settings.Default())
		testenv.Check(tb, r.Rerank(tb.Context()))
		summary, err := json.Marshal(r.Summary)
		testenv.Check(tb, err)
		recorder, err := db.Begin(tb.Context(), store.Run{URL: site.Pages[0].URL, Settings: json.RawMessage("{}")})
		testenv.Check(tb, err)
		for _, p := range site.Pages {
			recorder.Add(page.Visit{Page: p})
		}
		testenv.Check(tb, recorder.Finish(tb.Context(), store.Ending{Status: store.Done, Ranks: r.Ranks, Summary: summary}))
	}
	return db
}

func TestLikeRunsDifferInNothingAndOtherLinksMoveRanks(t *testing.T) {
	db := saved(t, testsite.Synthetic(1, 100), testsite.Synthetic(1, 100), testsite.Synthetic(2, 100))
	for after, moved := range map[int64]int{2: 0, 3: 100} {
		d, err := Diff(t.Context(), db, 1, after, View{})
		testenv.Check(t, err)
		if len(d.Changed) != moved || len(d.Added)+len(d.Removed)+len(d.Ads)+len(d.NewFindings)+len(d.Warnings) > 0 {
			t.Errorf("to run %d: %+v", after, d)
		}
	}
}

func TestAnOutageIsNoLoss(t *testing.T) {
	later := testsite.Synthetic(1, 100)
	later.Pages = later.Pages[:90]
	later.Pages[1].Status, later.Pages[1].Links, later.Pages[1].Ads = 503, nil, nil
	d, err := Diff(t.Context(), saved(t, testsite.Synthetic(1, 100), later), 1, 2, View{})
	testenv.Check(t, err)
	if len(d.Unconfirmed) != 10 || len(d.NewBroken) != 1 || len(d.Warnings) != 1 || len(d.Removed)+len(d.Ads) > 0 {
		t.Errorf("%+v", d)
	}
}

func BenchmarkLargeRuns(b *testing.B) {
	db := saved(b, testsite.Synthetic(1, 100_000), testsite.Synthetic(2, 100_000))
	_, err := Diff(b.Context(), db, 1, 2, View{}) // or the first to be timed would pay for growing the heap
	testenv.Check(b, err)
	b.Run("load", func(b *testing.B) {
		for b.Loop() {
			var loading errgroup.Group // both at once, as a diff loads them
			for id := range int64(2) {
				loading.Go(func() error {
					_, err := Load(b.Context(), db, id+1)
					return err
				})
			}
			testenv.Check(b, loading.Wait())
		}
	})
	b.Run("diff", func(b *testing.B) {
		for b.Loop() {
			_, err := Diff(b.Context(), db, 1, 2, View{})
			testenv.Check(b, err)
		}
	})
}
