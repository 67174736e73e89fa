package main

import (
	"math"
	"testing"

	. "github.com/siterank/siterank/internal/dev/testsite"
)

func TestRankComparesAlgorithms(t *testing.T) {
	u := newUser(t)
	graph, seeds := u.file("g.txt", fivePagesText), u.file("seeds.txt", "A\nE\n")
	r := decode[struct {
		Pages []struct {
			Authority, Hub, Indegree, Trust float64
			SpamMass                        float64 `json:"spam_mass"`
			Rank                            float64
		}
		Jaccard []struct {
			A, B  string
			K     int
			Value float64
		}
	}](u.run("rank", graph, "--algorithm", "all", "--trusted", seeds, "--damping", "0.8", "--format", "json"))
	top := r.Pages[0]
	wantNear(t, "D's trust", top.Trust, .260700389, 1e-9)
	wantNear(t, "D's spam mass", top.SpamMass, (top.Rank-top.Trust)/top.Rank, 1e-15)
	if top.Indegree != 0.8 || top.Authority <= 0 || top.Hub <= 0 || len(r.Jaccard) != 15 || r.Jaccard[0].K != 30 || r.Jaccard[0].B != "authority" {
		t.Errorf("result %+v", r)
	}
	u.run("rank", graph, "--teleport", seeds, "--damping", "0.8").says("0.26264591")
	u.run("rank", graph, "--algorithm", "hits", "--top", "2").says("Top by authority", "JACCARD")
	wantText(t, u.run("rank", graph, "--trace").stderr, "ITERATION", "0.20000000  0.20000000", "        2  ")
	u.fails(exitUsage, []string{"rank", graph, "--algorithm", "trustrank"}, "--trusted")
	u.fails(exitUsage, []string{"rank", graph, "--teleport", u.file("empty.txt", "")}, "empty")
	u.fails(exitUsage, []string{"rank", graph, "--query", "nothing"}, "matches")
}

func TestQuestionsAboutARun(t *testing.T) {
	u := newUser(t)
	u.run("crawl", Serve(t, fivePages()).URL)
	u.run("explain", "latest", "/moved").says("to /moved", "(teleport)", "0.29902399", "1 click")
	u.run("whatif", "1", "--delete", "/C", "--boost", "/E").says("Deleted", "The best new links", "agrees")
	u.run("whatif", "1", "--add", "/ /E", "--format", "json").says(`"rank_before"`)
	u.run("structure", "1").says("core", "0 spider traps")
	u.run("rank", "1", "--algorithm", "spam-mass", "--format", "csv").says("trust,spam_mass")
	u.fails(exitUsage, []string{"explain", "1", "/b"}, "nearest are http", "/B")
	u.fails(exitUsage, []string{"whatif", "1", "--remove", "/ /E"}, "no link")
	u.fails(exitUsage, []string{"whatif", "1"}, "needs a change")
}

func TestWhatIfOnARunEqualsCrawlingTheEditedSite(t *testing.T) {
	const nofollow = "<a href=/></a><a href=/b rel=nofollow></a>"
	for _, c := range []struct {
		edit    []string
		changes Routes
	}{
		{[]string{"--add", "/a /b"}, Routes{"/a": Links("/", "/b")}},
		{[]string{"--remove", "/a /b"}, Routes{"/a": Links("/")}},
		{[]string{"--remove", "/ /r"}, Routes{"/": Links("/a", "/b", "/c")}},
		{[]string{"--add", "/c /b"}, Routes{"/c": Links("/r", "/a", "/b")}},
		{[]string{"--delete", "/b"}, Routes{"/": Links("/a", "/c"), "/a": Links("/"), "/c": Links("/a")}},
	} {
		u := newUser(t)
		site := Serve(t, Routes{"/": Links("/a", "/b", "/r", "/c"), "/a": HTML(nofollow), "/b": Links("/"), "/c": Links("/r", "/a"), "/r": Redirect("/b")})
		u.run("crawl", site.URL)
		got := decode[ranked](u.run(append([]string{"whatif", "1", "--format", "json"}, c.edit...)...))
		for path, handler := range c.changes {
			site.Set(path, handler)
		}
		for i, want := range decode[ranked](u.run("crawl", site.URL, "--format", "json")).Pages {
			wantNear(t, c.edit[0]+" "+c.edit[1], got.Pages[i].Rank, want.Rank, 1e-12)
		}
	}
}

func TestTheSmallestGraphsGiveResults(t *testing.T) {
	u := newUser(t)
	seeds := u.file("seeds.txt", "A")
	for _, u.stdin = range []string{"A:", "A: A", "A:\nB:"} {
		for _, args := range [][]string{
			{"rank", "-", "--algorithm", "all", "--trusted", seeds}, {"structure", "-"}, {"explain", "-", "A"}, {"whatif", "-", "--boost", "A"},
		} {
			u.run(append(args, "--format", "json")...).says(`"A"`) // JSON has no way to write NaN
		}
	}
}

func TestTheLinksThatExplainLeavesOutStillAddUp(t *testing.T) {
	u := newUser(t)
	u.stdin = "T: A B C; A: T; B: T; C: T"
	e := decode[struct {
		Rank, Teleport float64
		Others         float64 `json:"other_links"`
		Links          []struct{ Amount float64 }
	}](u.run("explain", "-", "T", "--top", "1", "--format", "json"))
	if sum := e.Links[0].Amount + e.Others + e.Teleport; math.Abs(sum-e.Rank) > 1e-9 {
		t.Errorf("the parts add up to %v, and the rank is %v", sum, e.Rank)
	}
}
