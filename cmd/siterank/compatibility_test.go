package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/store"
)

// The files in testdata were written by released versions. They never change: a
// new format adds a file, and a test like these.

func withReleasedDatabase(t *testing.T) *user {
	u := newUser(t)
	data, err := os.ReadFile("testdata/format-2.db")
	testenv.Check(t, err)
	testenv.Check(t, os.WriteFile(u.db, data, 0o600))
	return u
}

func TestAReleasedDatabaseOpensWhole(t *testing.T) {
	u := withReleasedDatabase(t)
	db, err := store.Open(t.Context(), u.db)
	testenv.Check(t, err)
	saved, err := db.Load(t.Context(), 1)
	testenv.Check(t, err)
	testenv.Check(t, db.Close())
	// Field by field, so that a field added later does not change the sum.
	sum := sha256.New()
	for i, p := range saved.Site.Pages {
		ads, _ := json.Marshal(p.Ads)
		fmt.Fprintln(sum, p.URL, p.Depth, p.Status, p.ContentType, p.Size, p.ResponseTime, p.Title, p.Canonical, p.Noindex, p.Problem, string(ads), saved.Ranks[i])
		for _, link := range p.Links {
			fmt.Fprintln(sum, link.URL, link.Anchor, link.Nofollow, link.Sponsored, link.External)
		}
	}
	fmt.Fprintln(sum, saved.Site.Redirects, saved.Site.Skipped, saved.Site.Orphans)
	if fmt.Sprintf("%x", sum.Sum(nil)[:8]) != "7c4bb0be13dd4590" {
		t.Errorf("run 1 now sums to %x", sum.Sum(nil)[:8])
	}
	u.run("report", "1").says(`"impressions":96700`, `"unauthorized-seller"`, `"timeline":[{"seconds"`)
	u.run("rank", "2").says("12 pages", "damping 0.9")
	u.run("diff", "1", "2").says("67 not reached")
	u.run("demo", "--latency", "0s", "--max-pages", "3").says("Run         3")
}

func TestAReleasedCSRFileRanksAsItsRun(t *testing.T) {
	u := withReleasedDatabase(t)
	fromFile := decode[ranked](u.run("rank", "testdata/format-1.csr", "--format", "json")).Pages
	fromRun := decode[ranked](u.run("rank", "1", "--format", "json")).Pages
	for i, want := range fromRun {
		if got := fromFile[i]; got.URL != want.URL || got.Rank != want.Rank || got.Outlinks != want.Outlinks || len(fromFile) != 70 {
			t.Errorf("page %+v, want %+v", got, want)
		}
	}
}
