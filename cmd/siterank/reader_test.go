package main

import (
	"fmt"
	"maps"
	"math"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/siterank/siterank/internal/dev/testsite"
)

// blog has a policy that every page links to, two stories, and a twin of the one that is cited.
func blog() Routes {
	prose := strings.Repeat("Words to read. ", 40)
	page := func(head, content string) http.HandlerFunc {
		const template = `<ins class=adsbygoogle></ins><footer><a href=/>Home</a><a rel=privacy-policy href=/data>Your data</a></footer>`
		return HTML(head + "<main>" + content + "</main>" + template)
	}
	return Routes{
		"/":            page("", "<h2><a href=/new>New</a></h2><h2><a href=/cited>Cited</a></h2>"),
		"/new":         page("", prose+"<a href=/cited?print>cited</a><a href=/kit.pdf>kit</a><a href=/gone>gone</a>"),
		"/cited":       page("", prose),
		"/cited?print": page("<link rel=canonical href=/cited>", prose),
		"/data":        page("", prose),
		"/kit.pdf":     File("application/pdf", "%PDF"),
	}
}

type kindsAndRanks struct {
	Pages []struct {
		URL, Kind  string
		Rank       float64
		ReaderRank float64 `json:"reader_rank"`
	}
	Duplicates struct{ Count int }
}

func (k kindsAndRanks) byPath(site *Server) (kinds map[string]string, ranks, readerRanks map[string]float64) {
	kinds, ranks, readerRanks = map[string]string{}, map[string]float64{}, map[string]float64{}
	for _, p := range k.Pages {
		path := strings.TrimPrefix(p.URL, site.URL)
		kinds[path], ranks[path], readerRanks[path] = p.Kind, p.Rank, p.ReaderRank
	}
	return kinds, ranks, readerRanks
}

func TestTheReaderModelIsTheSameLiveSavedExportedAndInAnAudit(t *testing.T) {
	u, site := newUser(t), Serve(t, blog())
	audited := decode[kindsAndRanks](u.run("audit", site.URL, "--format", "json"))
	kinds, byLinks, want := audited.byPath(site)
	const wantKinds = "map[/:listing /cited:content /cited?print:duplicate /data:utility /gone:error /kit.pdf:file /new:content]"
	if fmt.Sprint(kinds) != wantKinds || audited.Duplicates.Count != 1 {
		t.Errorf("kinds %v", kinds)
	}
	if want["/cited?print"] != 0 || byLinks["/cited?print"] == 0 || want["/cited"] < want["/data"] || byLinks["/cited"] > byLinks["/data"] {
		t.Errorf("by links %v, by readers %v", byLinks, want)
	}
	csr := filepath.Join(u.folder, "site.csr")
	u.run("export", "1", "--model", "reader", "-o", csr)
	for _, args := range [][]string{{"crawl", site.URL, "--model", "reader", "--method", "frobenius"}, {"rank", "1", "--model", "reader"}, {"rank", csr}} {
		_, got, _ := decode[kindsAndRanks](u.run(append(args, "--format", "json")...)).byPath(site)
		if !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-10 }) {
			t.Errorf("%v: ranks %v, want %v", args, got, want)
		}
	}
	u.run("diff", "1", "2", "--model", "reader").says("0 moved")
	u.run("explain", "2", "/cited?print").says("Folded")
	u.run("bench", "2", "--repeats", "1", "--dampings", "0.85").says("gonum teleports to all pages alike")

	_, content, _ := decode[kindsAndRanks](u.run("rank", "1", "--kind", "content", "--format", "json")).byPath(site)
	if len(content) != 2 || math.Abs(content["/new"]-byLinks["/new"]) > 1e-10 {
		t.Errorf("content %v", content)
	}
	u.fails(exitUsage, []string{"rank", "1", "--kind", "story"}, "use some of")
	u.fails(exitUsage, []string{"rank", "1", "--content-share", "1.5"}, "content-share")
	u.fails(exitUsage, []string{"rank", "1", "--weighted"}, "--model reader")
}

func TestAReleasedRunSaysThatItLacksTheReaderModelsData(t *testing.T) {
	u := withReleasedDatabase(t)
	u.fails(exitUsage, []string{"rank", "1", "--model", "reader"}, "run 1 lacks the data")
	u.fails(exitUsage, []string{"rank", "1", "--kind", "content"}, "run 1 lacks the data")
}

func TestAFilesWeightsAreUsedOnlyWhenAskedFor(t *testing.T) {
	u := newUser(t)
	u.stdin = "source,target,weight\nA,B,9\nA,C,1\nB,A,1\nC,A,1"
	wantText(t, u.run("rank", "-").stderr, "--weighted")
	u.run("rank", "-", "--weighted").says("0.48648649", "0.42216216", "0.09135135")
	u.fails(exitUsage, []string{"rank", "-", "--model", "reader"}, "--weighted")
}
