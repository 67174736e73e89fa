package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func open(t *testing.T, location string) *Store {
	t.Helper()
	s, err := Open(t.Context(), location)
	testenv.Check(t, err)
	t.Cleanup(func() { testenv.Check(t, s.Close()) })
	return s
}

func sampleSite(pages int) *page.Site {
	site := &page.Site{
		Redirects: []page.Redirect{{From: "http://a.example/r", To: "http://b.example/", Status: 302, External: true}},
		Skipped:   []page.Skip{{URL: "http://a.example/private", Reason: page.SkipRobots}},
		Orphans:   []string{"http://a.example/lost"},
	}
	for i := range pages {
		site.Pages = append(site.Pages, &page.Page{
			URL: fmt.Sprint("http://a.example/", i), Depth: i / 3, Status: 200, ContentType: "text/html", Size: 1 << 33,
			ResponseTime: 1234 * time.Microsecond, Title: "Ünïcode '; --", Canonical: "http://a.example/", Noindex: i%2 == 0, Problem: "cut",
			Kind: page.KindContent, Category: "Sport", Soft404: i%3 == 0, RepeatsText: i%5 == 0,
			Links: []page.Link{
				{URL: "http://a.example/", Anchor: "Home\x00"},
				{URL: "http://a.example/r", Nofollow: true, Action: true, Legal: true, ContentPlace: 300},
				{URL: "https://ad.example/" + strings.Repeat("x", 200), Nofollow: true, Sponsored: true, External: true},
			}[:i%4],
		})
		if i%4 == 0 {
			site.Pages[i].Links, site.Pages[i].Ads = nil, &page.Ads{Networks: []string{"gpt"}, Slots: 2, Accounts: []page.Account{{ID: "1"}}}
		}
	}
	return site
}

func begin(t *testing.T, s *Store, name string) *Recorder {
	t.Helper()
	r, err := s.Begin(t.Context(), Run{URL: "http://a.example/0", Site: name, Settings: json.RawMessage(`{"damping":"0.85"}`)})
	testenv.Check(t, err)
	t.Cleanup(r.stop)
	return r
}

func finish(t *testing.T, r *Recorder, site *page.Site) ([]float64, error) {
	t.Helper()
	var ranks []float64
	for i, p := range site.Pages {
		r.Add(page.Visit{Page: p})
		ranks = append(ranks, 1/float64(i+3))
	}
	r.Add(page.Visit{Redirects: site.Redirects, Skipped: site.Skipped})
	return ranks, r.Finish(t.Context(), Ending{Status: Done, Ranks: ranks, Orphans: site.Orphans, Summary: json.RawMessage(`{}`)})
}

func TestARunReadsBackWhole(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		site := sampleSite(1100)
		ranks, err := finish(t, begin(t, open(t, location), "blog"), site)
		testenv.Check(t, err)
		saved, err := open(t, location).Load(t.Context(), 1)
		testenv.Check(t, err)
		if !reflect.DeepEqual(saved.Site, site) || !reflect.DeepEqual(saved.Ranks, ranks) {
			t.Error("the site or its ranks changed")
		}
		if r := saved.Run; r.Status != Done || !r.Complete || r.Pages != 1100 || r.Site != "blog" || string(r.Settings) != `{"damping":"0.85"}` {
			t.Errorf("run %+v", r)
		}
	})
}

func TestRunsAreListedNewestFirst(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		s := open(t, location)
		for _, name := range []string{"a", "b", "a", "a"} {
			begin(t, s, name)
		}
		for want, filter := range map[string]Filter{"4321": {}, "431": {Site: "a"}, "42": {NewestOfSite: true}, "3": {Site: "a", Before: 4, Limit: 1}} {
			runs, err := s.Runs(t.Context(), filter)
			testenv.Check(t, err)
			got := ""
			for _, run := range runs {
				got += fmt.Sprint(run.ID)
			}
			if got != want {
				t.Errorf("%+v gave runs %s, want %s", filter, got, want)
			}
		}
		if _, err := s.Load(t.Context(), 9); !errors.Is(err, ErrNoRun) {
			t.Errorf("error %v", err)
		}
	})
}

func TestProcessesCanShareANewDatabase(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		var group errgroup.Group
		for range 4 {
			group.Go(func() error {
				s, err := Open(t.Context(), location)
				if err != nil {
					return err
				}
				_, err = finish(t, begin(t, s, ""), sampleSite(200))
				return errors.Join(err, s.Close())
			})
		}
		testenv.Check(t, group.Wait())
		if runs, err := open(t, location).Runs(t.Context(), Filter{}); len(runs) != 4 || runs[3].Pages != 200 {
			t.Errorf("runs %+v, error %v", runs, err)
		}
	})
}

func TestAnotherKindOfFileIsLeftAlone(t *testing.T) {
	path, content := filepath.Join(t.TempDir(), "notes.txt"), strings.Repeat("my notes\n", 50)
	testenv.Check(t, os.WriteFile(path, []byte(content), 0o600))
	_, err := Open(t.Context(), path)
	if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), "not a database") || string(after) != content {
		t.Errorf("error %v, file now %q", err, after)
	}
}

func FuzzDecodeLinks(f *testing.F) {
	f.Add(encodeLinks("", sampleSite(4).Pages[3].Links))
	f.Fuzz(func(t *testing.T, data []byte) {
		p := &page.Page{URL: "http://a.example/3"}
		var err error
		if p.Links, err = newLinkDecoder().decode(p.URL, data); err != nil {
			return
		}
		again, err := newLinkDecoder().decode(p.URL, encodeLinks(p.URL, p.Links))
		if err != nil || !reflect.DeepEqual(again, p.Links) {
			t.Errorf("links %v came back as %v (%v)", p.Links, again, err)
		}
	})
}

func TestAFullDiskHarmsNoRunAndSavingCanBeRetried(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "runs.db"))
	_, err := finish(t, begin(t, s, ""), sampleSite(10))
	testenv.Check(t, err)
	s.db.SetMaxOpenConns(1) // the limit below belongs to a connection
	limit := func(pages int) {
		_, err := s.db.ExecContext(t.Context(), fmt.Sprint("PRAGMA max_page_count = ", pages))
		testenv.Check(t, err)
	}
	r := begin(t, s, "")
	limit(1)
	ranks, err := finish(t, r, sampleSite(2000))
	if !Unavailable(err) || !strings.Contains(err.Error(), "free some space") {
		t.Fatalf("error %v", err)
	}
	limit(1e6)
	testenv.Check(t, r.Finish(t.Context(), Ending{Status: Done, Ranks: ranks}))
	for id, pages := range map[int64]int{1: 10, 2: 2000} {
		if saved, err := s.Load(t.Context(), id); err != nil || len(saved.Ranks) != pages {
			t.Errorf("run %d: %v", id, err)
		}
	}
}

func TestOnlyTheLatestRecorderOfARunWrites(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		s := open(t, location)
		first := begin(t, s, "")
		second, _, err := s.Resume(t.Context(), first.ID(), json.RawMessage(`{}`))
		testenv.Check(t, err)
		<-first.Lost()
		_, err = finish(t, second, sampleSite(5))
		testenv.Check(t, err)
		if _, err := finish(t, first, sampleSite(9)); !errors.Is(err, ErrTakenOver) {
			t.Errorf("error %v", err)
		}
		if saved, err := s.Load(t.Context(), first.ID()); err != nil || len(saved.Site.Pages) != 5 {
			t.Errorf("saved %+v, error %v", saved, err)
		}
	})
}

func TestADatabaseFromANewerVersionIsRefusedUntouched(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		s, err := Open(t.Context(), location)
		testenv.Check(t, err)
		_, err = s.db.ExecContext(t.Context(), "INSERT INTO "+versionTable+" (version_id, is_applied) VALUES (999, TRUE)")
		testenv.Check(t, errors.Join(err, s.Close()))
		before, _ := os.ReadFile(location) // PostgreSQL has no file to compare
		_, err = Open(t.Context(), location)
		if after, _ := os.ReadFile(location); err == nil || !strings.Contains(err.Error(), "upgrade siterank") || string(after) != string(before) {
			t.Errorf("error %v; the file changed: %v", err, string(after) != string(before))
		}
	})
}

func TestPruningKeepsExactlyTheNewestRuns(t *testing.T) {
	s := open(t, t.TempDir()+"/runs.db")
	for range 4 {
		r, err := s.Begin(t.Context(), Run{Site: "news", Scheduled: true})
		testenv.Check(t, err)
		testenv.Check(t, r.Finish(t.Context(), Ending{Status: Done}))
	}
	testenv.Check(t, s.Prune(t.Context(), "news", 2))
	runs, err := s.Runs(t.Context(), Filter{})
	if err != nil || len(runs) != 2 || runs[1].ID != 3 {
		t.Errorf("runs %+v, error %v", runs, err)
	}
}

func TestARunThatFellSilentCountsAsInterrupted(t *testing.T) {
	s := open(t, t.TempDir()+"/runs.db")
	begin(t, s, "").stop()
	_, err := s.db.ExecContext(t.Context(), "UPDATE runs SET updated = updated - 31000")
	testenv.Check(t, err)
	if run, err := s.Latest(t.Context()); run.Status != Interrupted {
		t.Errorf("run %+v, error %v", run, err)
	}
}
