package pipeline

import (
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/solver"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func planFor(server *Server) Plan {
	plan := Plan{Settings: settings.Default()}
	plan.Settings.Crawl.URL = server.URL
	return plan
}

func mustRun(t *testing.T, plan Plan) *run.Run {
	t.Helper()
	result, err := Run(t.Context(), plan)
	testenv.Check(t, err)
	return result
}

// surf ranks a site straight from the link model's wording.
func surf(site *page.Site, damping float64) []float64 {
	n, ends := len(site.Pages), site.RedirectEnds()
	number := map[string]int{}
	for i, p := range site.Pages {
		number[p.URL] = i
	}
	ranks := slices.Repeat([]float64{1 / float64(n)}, n)
	for range 300 {
		next := make([]float64, n)
		for i, p := range site.Pages {
			for _, link := range p.AllLinks() {
				if end, redirects := ends[link.URL]; redirects {
					link.URL = end
				}
				if to, fetched := number[link.URL]; fetched {
					next[to] += damping * ranks[i] / float64(len(p.AllLinks()))
				}
			}
		}
		floats.AddConst((1-floats.Sum(next))/float64(n), next)
		ranks = next
	}
	return ranks
}

func TestEveryMethodFollowsTheLinkModel(t *testing.T) {
	server := Serve(t, Tangle(7, 400))
	for _, method := range solver.Methods() {
		for _, maxPages := range []int{90, 1000} {
			plan := planFor(server)
			plan.Settings.Solve.Method, plan.Settings.Crawl.MaxPages = method, maxPages
			result := mustRun(t, plan)
			if d := floats.Distance(result.Ranks, surf(result.Site, 0.85), 1); d > 1e-10 || len(result.Ranks) < 90 {
				t.Errorf("%s, limit %d: %d ranks, off by %g", method, maxPages, len(result.Ranks), d)
			}
		}
	}
}

func TestAnyConcurrencyGivesTheSameRanksToTheBit(t *testing.T) {
	plan := planFor(Serve(t, Tangle(8, 600)))
	plan.Settings.Crawl.MaxPages, plan.Settings.Crawl.Concurrency = 250, 1
	serial := mustRun(t, plan)
	plan.Settings.Crawl.Concurrency = 32
	if wide := mustRun(t, plan); !slices.Equal(wide.Ranks, serial.Ranks) || !slices.Equal(wide.Graph.Names, serial.Graph.Names) {
		t.Error("the ranks differ")
	}
}

// The last page does not answer until the first two layers have been ranked.
func TestBlocksAreSolvedBeforeTheCrawlEnds(t *testing.T) {
	ranked := make(chan struct{})
	server := Serve(t, Routes{
		"/": Links("/a", "/b"), "/a": Links("/b"), "/b": Links("/last"),
		"/last": func(w http.ResponseWriter, r *http.Request) {
			select {
			case <-ranked:
			case <-time.After(20 * time.Second):
				t.Error("no live ranks came")
			}
			Links()(w, r)
		},
	})
	// Live ranks are rationed, so layer 1 has to come a while after layer 0.
	server.Set("/a", func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(3 * reportInterval)
		Links("/b")(w, r)
	})
	plan, release := planFor(server), sync.OnceFunc(func() { close(ranked) })
	plan.Settings.Solve.Method, plan.LiveRanks = solver.Frobenius, func() bool { return true }
	plan.OnProgress = func(p Progress) {
		if p.Solved == 3 && len(p.Top) == 3 && p.Top[0].URL == server.URL+"/b" {
			release()
		}
	}
	if result := mustRun(t, plan); len(result.Ranks) != 4 {
		t.Errorf("%d pages", len(result.Ranks))
	}
}

func TestBlocksQueueUpWithoutAReader(t *testing.T) {
	q := newBlockQueue()
	var pump sync.WaitGroup
	pump.Go(func() { _ = q.pump(t.Context()) })
	const blocks = 10_000
	for i := range blocks {
		q.push(solver.Block{Expected: i})
	}
	q.close()
	received := 0
	for block := range q.out {
		if block.Expected != received {
			t.Fatalf("block %d came as number %d", block.Expected, received)
		}
		received++
	}
	if pump.Wait(); received != blocks {
		t.Errorf("received %d blocks", received)
	}
}

// This checks only that the times are long enough, which a busy machine cannot upset.
func TestTimesAreGivenInSeconds(t *testing.T) {
	const delay = 0.05
	shown := ranking.Of(mustRun(t, planFor(Serve(t, Routes{"/": func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(time.Duration(delay * float64(time.Second)))
		Links()(w, r)
	}}))))
	if shown.CrawlSeconds < delay || shown.Pages[0].ResponseSeconds < delay {
		t.Errorf("the crawl took %v s, and its page %v s", shown.CrawlSeconds, shown.Pages[0].ResponseSeconds)
	}
}
