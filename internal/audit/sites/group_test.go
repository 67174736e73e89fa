package sites

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/dev/testenv"
)

func read(t *testing.T, text string) *placements.Report {
	t.Helper()
	report, err := placements.Read(strings.NewReader(text), placements.Options{})
	testenv.Check(t, err)
	return report
}

func TestEachRowHasItsSite(t *testing.T) {
	for cell, want := range map[string]string{
		"https://www.news.example/a":                  "news.example not-audited",
		"WWW3.News.Example":                           "news.example not-audited",
		"https://news.example./a":                     "news.example not-audited",
		"m.paper.co.uk/a?b=c":                         "paper.co.uk not-audited",
		"mine.blogspot.com":                           "mine.blogspot.com not-audited",
		"de.wikipedia.org":                            "wikipedia.org not-audited",
		"www.android.com":                             "android.com not-audited",
		"bücher.example":                              "xn--bcher-kva.example not-audited",
		"http://127.0.0.1:8080/a":                     "127.0.0.1:8080 not-audited",
		"http://2130706433/":                          "127.0.0.1 not-audited",
		"http://[::1]:8080/":                          "[::1]:8080 not-audited",
		"news.example (4711)":                         "news.example not-audited",
		"mobileapp::2-com.studio.game":                "mobileapp::2-com.studio.game app",
		"com.studio.game":                             "com.studio.game app",
		"de.studio.reader":                            "de.studio.reader app",
		"Puzzle - Android (com.studio.game)":          "Puzzle - Android (com.studio.game) app",
		"play.google.com/store/apps/details?id=a.b.c": "play.google.com/store/apps/details?id=a.b.c app",
		"youtube.com/video/abc":                       "youtube.com app",
		"Gmail":                                       "Gmail app",
		"12ab.anonymous.google":                       "anonymous.google unnamed",
		"Other":                                       "Other unnamed",
		"/only/a/path":                                "(unnamed) unnamed",
	} {
		name, state := classify(read(t, "URL,Cost\n"+cell+",1.50\nother.example,2.50\n").Rows[0])
		if got := name + " " + string(state); got != want {
			t.Errorf("%s: got %s", cell, got)
		}
	}
}

func TestNoMoneyIsLostInGrouping(t *testing.T) {
	const rows = 45_000 // That is past the rows from which the columns are chosen, and one site's past its limit.
	rng := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString("Placement URL,Impr.,Cost\n")
	cents := 0
	for i := range rows {
		address := []string{"big.example/%d", "big.example/%d", "site%.2d.example/a", "mobileapp::1-%d"}[rng.IntN(4)]
		if !strings.HasPrefix(address, "big") {
			i %= 50
		}
		cost := rng.IntN(1000)
		cents += cost
		fmt.Fprintf(&text, address+",2,%d.%02d\n", i, cost/100, cost%100)
	}
	tasks, rest := Group(read(t, text.String()), 10)
	result := Result{Sites: slices.Clone(rest)}
	for _, task := range tasks {
		result.Sites = append(result.Sites, task.Site)
	}
	result.Sum()
	if want := (Money{Impressions: 2 * rows, Cost: float64(cents) / 100, Rows: rows}); result.Total != want {
		t.Errorf("total %+v, want %+v", result.Total, want)
	}
	if len(tasks) != 10 || len(rest) != 41+50 || len(tasks[0].Rows) != audit.MostPaidPages {
		t.Fatalf("%d tasks, %d others, %d rows of the first", len(tasks), len(rest), len(tasks[0].Rows))
	}
	last := tasks[9]
	if len(last.Rows) != 1 || *last.Rows[0].Cost != last.Site.Cost {
		t.Errorf("the rows of one address are not added up: %+v", last)
	}
	if slices.ContainsFunc(rest, func(s Site) bool { return s.State == NotAudited && s.Cost > last.Site.Cost }) {
		t.Error("a dearer site was left out")
	}
}

func TestExclusionsNeverTakeInMoreThanWasFlagged(t *testing.T) {
	flagged := func(urls ...string) *Evidence {
		e := new(Evidence)
		for _, url := range urls {
			e.Flagged = append(e.Flagged, FlaggedPage{URL: url})
		}
		return e
	}
	r := Result{Sites: []Site{
		{Name: "some.example", Advice: Review, Evidence: flagged(
			"https://www.some.example/", "https://some.example/?p=7", "https://www.some.example/a/", "http://some.example/a", "https://quiz.some.example/",
		)},
		{Name: "bad.example", Advice: Exclude, Evidence: flagged("https://bad.example/a")},
		{Name: "good.example", Advice: Keep, Evidence: flagged("https://good.example/a")},
		{Name: "closed.example", Advice: Unknown},
	}}
	got := r.Exclusions()
	if !slices.Equal(got.Lines, []string{"bad.example", "some.example/a", "quiz.some.example"}) || !strings.Contains(got.Notes[0], "leave out 2 flagged pages") {
		t.Errorf("got %q", got)
	}
}
