package main

import (
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/store"
)

// The files in testdata were written by released versions. They never change: a
// new format adds a file, and a test like these.

func withReleasedDatabase(t *testing.T) *user { return withDatabase(t, "format-2.db") }

func withDatabase(t *testing.T, name string) *user {
	u := newUser(t)
	data, err := os.ReadFile("testdata/" + name)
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

func TestADatabaseOfFormat5OpensWhole(t *testing.T) {
	u := withDatabase(t, "format-5.db")
	sum := sha256.New()
	for id := int64(1); id <= 5; id++ {
		saved := u.load(id)
		fmt.Fprintln(sum, saved.Run.URL, saved.Run.Site, saved.Run.Scheduled, saved.Run.Reviewed, saved.Run.Complete, saved.Ranks)
		for _, p := range saved.Site.Pages {
			fmt.Fprintln(sum, p.URL, p.Depth, p.Status, p.Title, p.Canonical, p.Kind, p.Category, p.Soft404, p.RepeatsText, p.Ads.Present())
			for _, link := range p.Links {
				fmt.Fprintln(sum, link.URL, link.Anchor, link.Nofollow, link.External, link.Legal, link.ContentPlace)
			}
		}
		fmt.Fprintln(sum, saved.Site.Redirects, saved.Site.Skipped, saved.Site.Orphans)
	}
	if got := fmt.Sprintf("%x", sum.Sum(nil)[:8]); got != "7ec2d3880574ebda" {
		t.Errorf("the runs now sum to %s", got)
	}
	u.run("campaign", "1").says("$4,565.00 on 14 sites", "$860.00", "starglance.example", "a side subdomain", "mobileapp::")
	u.run("rank", "1").says("60 pages", "reader")
	u.run("report", "1").says(`"impressions":`, `"timeline":[{"seconds"`)
	u.run("demo", "--latency", "0s", "--max-pages", "3").says("Run         6")
}

func TestACSRFileOfFormat2RanksAsItsRun(t *testing.T) {
	u := withDatabase(t, "format-5.db")
	ranks := map[string]float64{}
	for _, p := range decode[ranked](u.run("rank", "testdata/format-2.csr", "--format", "json")).Pages {
		ranks[p.URL] = p.Rank
	}
	saved := u.load(1)
	for i, p := range saved.Site.Pages {
		wantNear(t, p.URL, ranks[p.URL], saved.Ranks[i], 1e-10)
	}
	if len(ranks) != 60 {
		t.Errorf("%d pages", len(ranks))
	}
}

func TestAnAuditedRunOfASiteCountsAsReviewedAfterAnUpgrade(t *testing.T) {
	u := withReleasedDatabase(t)
	db, err := sql.Open("sqlite", u.db)
	testenv.Check(t, err)
	_, err = db.ExecContext(t.Context(), "UPDATE runs SET site = 'news'; DELETE FROM documents WHERE run = 2 AND name = 'audit'")
	testenv.Check(t, errors.Join(err, db.Close()))
	wantText(t, u.run("runs").stderr, "upgraded from format 2")
	if audited, other := u.load(1).Run, u.load(2).Run; !audited.Reviewed || other.Reviewed {
		t.Errorf("the runs are reviewed: %v and %v", audited.Reviewed, other.Reviewed)
	}
}
