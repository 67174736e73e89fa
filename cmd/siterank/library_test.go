package main

import (
	"errors"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/store"
)

// A program may keep nothing, or anything, as a run's settings and summary.
func TestARunSavedThroughTheLibraryOpensOnTheCommandLine(t *testing.T) {
	for _, own := range []string{"", "null", "[1]", "plain text", `{"author": {"id": 7}, "damping": "high", "solver": 3}`} {
		u := newUser(t)
		db, err := store.Open(t.Context(), u.db)
		testenv.Check(t, err)
		recorder, err := db.Begin(t.Context(), store.Run{Settings: []byte(own)})
		testenv.Check(t, err)
		for _, p := range Sketch("/ /a", "/a /").Pages {
			recorder.Add(page.Visit{Page: p})
		}
		ending := store.Ending{Status: store.Done, Ranks: []float64{0.5, 0.5}, Summary: []byte(own)}
		testenv.Check(t, errors.Join(recorder.Finish(t.Context(), ending), db.Close()))

		ranked := u.run("rank", "1")
		ranked.says("0.50000000", Origin+"/a")
		wantText(t, ranked.stderr, "saved by another program")
		u.run("explain", "1", "/a").says("0.42500000")
		u.run("structure", "1").says("core")
		u.run("export", "1").says(Origin + "/a")
		u.run("diff", "1", "1").says("0 moved")
		u.run("report", "1").says("saved by another program")
		u.run("runs").says("done")
	}
}
