package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

const fivePagesText = "A: B C D; B: A D; C: B D; D: B E; E: A D"

func (u *user) file(name, content string) string {
	u.t.Helper()
	path := filepath.Join(u.folder, name)
	testenv.Check(u.t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func wantNear(t *testing.T, what string, got, want, slack float64) {
	t.Helper()
	if !(math.Abs(got-want) <= slack) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

func TestRankReadsFilesAndStandardInput(t *testing.T) {
	u := newUser(t)
	u.stdin = fivePagesText
	o := u.run("rank", "-", "--format", "json", "--method", "power", "--damping", "1")
	r := decode[ranked](o)
	if wantNear(t, "the top rank", r.Pages[0].Rank, 18./58, 1e-9); r.Pages[0].URL != "D" || r.Solver.ErrorBound != nil {
		t.Errorf("result %+v", r)
	}
	for field := range decode[map[string]any](o) {
		if field == "run" || field == "complete" || field == "redirects" {
			t.Errorf("a file has the field %q", field)
		}
	}
	u.run("rank", u.file("g.adj", "1 2 3\n2 1\n"), "--format", "csv").says("url,rank,score,inlinks,outlinks\n1,0.39")
	u.fails(exitUsage, []string{"rank", u.file("bad.tsv", "a\tb\nc\n")}, "bad.tsv", "line 2")
	u.fails(exitUsage, []string{"rank", "missing.tsv"}, "no file")
	u.fails(exitUsage, []string{"rank", "latest"}, "no runs yet")
	u.fails(exitUsage, []string{"rank", "7"}, "no such run")
}

func TestRanksThatDidNotConvergeFail(t *testing.T) {
	u := newUser(t)
	o := u.try("rank", u.file("g.txt", fivePagesText), "--method", "power", "--max-iterations", "2", "--format", "json").exits(exitFailed)
	o.says(`"converged": false`)
	wantText(t, o.stderr, "did not converge in 2 iterations")
}

func TestASavedRunRanksAndExportsAsItWasCrawled(t *testing.T) {
	u := newUser(t)
	crawled := decode[ranked](u.run("crawl", Serve(t, Tangle(3, 80)).URL, "--damping", "0.9", "--format", "json"))
	csr := filepath.Join(u.folder, "site.csr")
	u.run("export", "latest", "-o", csr)
	for _, args := range [][]string{{"1"}, {"latest", "--method", "krylov"}, {csr, "--damping", "0.9"}} {
		again := decode[ranked](u.run(append([]string{"rank", "--format", "json"}, args...)...))
		for i, p := range crawled.Pages {
			wantNear(t, p.URL, again.Pages[i].Rank, p.Rank, 1e-10)
		}
	}
	u.run("export", "1").says("source\ttarget\nhttp://")
	u.run("export", "1", "--format", "graphml").says(`<data key="rank">`)
	u.fails(exitUsage, []string{"export", "1", "--format", "gexf"}, "graphml")
	u.fails(exitFailed, []string{"export", "1", "-o", filepath.Join(u.folder, "no", "x.dot")}, "x.dot")
}

func TestBenchTakesAFileOrAURL(t *testing.T) {
	u := newUser(t)
	plot := filepath.Join(u.folder, "timing.svg")
	u.run("bench", u.file("g.txt", fivePagesText), "--plot", plot).says("gauss-seidel", "gonum", "medians of 3 runs")
	picture, err := os.ReadFile(plot)
	testenv.Check(t, err)
	wantText(t, string(picture), "Wait after the last page", "L1 error")
	u.run("bench", Serve(t, fivePages()).URL, "--method", "factored", "--damping", "0.5", "--format", "json").says(`"tail_seconds"`, `"page_count": 5`)
	u.fails(exitUsage, []string{"bench", "x", "--plot", "x.bmp"}, ".png")
}
