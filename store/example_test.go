package store_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/store"
)

// Record a run, and read it back.
func Example() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "runs")
	check(err)
	db, err := store.Open(ctx, filepath.Join(folder, "runs.db"))
	check(err)

	recorder, err := db.Begin(ctx, store.Run{URL: "https://blog.example/"})
	check(err)
	recorder.Add(page.Visit{Page: &page.Page{URL: "https://blog.example/", Status: 200, Title: "Home"}})
	check(recorder.Finish(ctx, store.Ending{Status: store.Done, Ranks: []float64{1}}))

	saved, err := db.Load(ctx, recorder.ID())
	check(err)
	fmt.Println(saved.Run.Status, saved.Site.Pages[0].Title, saved.Ranks)
	check(errors.Join(db.Close(), os.RemoveAll(folder)))
	// Output: done Home [1]
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}
