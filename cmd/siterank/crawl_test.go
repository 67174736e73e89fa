package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

// ranked spells out the promised JSON names, apart from the code that writes them.
type ranked struct {
	Run      int  `json:"run"`
	Complete bool `json:"complete"`
	Solver   struct {
		Method      string   `json:"method"`
		Damping     float64  `json:"damping"`
		ErrorBound  *float64 `json:"error_bound"`
		TailSeconds float64  `json:"tail_seconds"`
	} `json:"solver"`
	Validation struct {
		Method       string  `json:"method"`
		Converged    bool    `json:"converged"`
		Iterations   int     `json:"iterations"`
		L1Difference float64 `json:"l1_difference"`
	} `json:"validation"`
	Pages     []rankedPage `json:"pages"`
	Redirects []struct {
		From   string `json:"from"`
		To     string `json:"to"`
		Status int    `json:"status"`
	} `json:"redirects"`
	Skipped []struct {
		URL    string `json:"url"`
		Reason string `json:"reason"`
	} `json:"skipped"`
	Orphans []string `json:"orphans"`
}

type rankedPage struct {
	URL      string  `json:"url"`
	Rank     float64 `json:"rank"`
	Score    int     `json:"score"`
	Depth    int     `json:"depth"`
	Status   int     `json:"status"`
	Title    string  `json:"title"`
	Inlinks  int     `json:"inlinks"`
	Outlinks int     `json:"outlinks"`
}

type listedRun struct {
	Run    int    `json:"run"`
	URL    string `json:"url"`
	Site   string `json:"site"`
	Status string `json:"status"`
	Pages  int    `json:"page_count"`
}

func (u *user) runs(args ...string) []listedRun {
	u.t.Helper()
	return decode[[]listedRun](u.run(append([]string{"runs", "--format", "json"}, args...)...))
}

// fivePages is A: B C D; B: A D; C: B D; D: B E; E: A D, with one link through a redirect.
func fivePages() Routes {
	return Routes{
		"/": Links("/B", "/C", "/D"), "/B": Links("/", "/D"), "/C": Links("/B", "/D"), "/E": Links("/", "/moved"),
		"/D": HTML("<title>=D\x1b[2J\u009b</title><a href=/B></a><a href=/E></a>"), "/moved": Redirect("/D"),
	}
}

func TestCrawlPrintsTheKnownRanks(t *testing.T) {
	u, site := newUser(t), Serve(t, fivePages())
	r := decode[ranked](u.run("crawl", site.URL, "--format", "json", "--method", "frobenius"))
	for i, want := range []float64{.299023989, .252174019, .203935166, .157085195, .087781630} {
		if math.Abs(r.Pages[i].Rank-want) > 1e-9 {
			t.Errorf("page %d is %+v, want rank %v", i, r.Pages[i], want)
		}
	}
	if top := r.Pages[0]; top != (rankedPage{site.URL + "/D", top.Rank, 100, 1, 200, "=D [2J\u009b", 4, 2}) || r.Pages[4].Score != 0 {
		t.Errorf("pages %+v", r.Pages)
	}
	if r.Run != 1 || !r.Complete || r.Solver.Method != "frobenius" || *r.Solver.ErrorBound > 1e-13 || r.Solver.TailSeconds <= 0 ||
		!r.Validation.Converged || r.Validation.L1Difference > 1e-10 || r.Redirects[0].Status != 301 || r.Skipped == nil || r.Orphans == nil {
		t.Errorf("result %+v", r)
	}
	if runs := u.runs(); len(runs) != 1 || runs[0] != (listedRun{1, site.URL + "/", "", "done", 5}) {
		t.Errorf("runs %+v", runs)
	}
}

func TestCrawledTextStaysTextInEveryFormat(t *testing.T) {
	u, site := newUser(t), Serve(t, fivePages())
	for _, format := range []string{"table", "csv", "json"} {
		if out := u.run("crawl", site.URL, "--no-save", "--format", format).stdout; strings.ContainsAny(out, "\x1b\u009b") {
			t.Errorf("control codes in the %s:\n%q", format, out)
		}
	}
	rows, err := csv.NewReader(strings.NewReader(u.run("crawl", site.URL, "--no-save", "--format", "csv", "--top", "2").stdout)).ReadAll()
	testenv.Check(t, err)
	if len(rows) != 3 || rows[0][5] != "title" || !strings.HasPrefix(rows[1][5], "'=D") {
		t.Errorf("rows %q", rows)
	}
	if _, err := os.Stat(u.db); err == nil {
		t.Error("--no-save made a database")
	}
}

func TestDemo(t *testing.T) {
	o := newUser(t).run("demo", "--latency", "0s")
	o.says("Crawled     4", "4 broken links", "power iteration agrees", "after the last page")
	wantText(t, o.stderr, "layer 1: ")
}

func TestTooLittleMemoryIsSaidAndSurvived(t *testing.T) {
	newUser(t).run("demo", "--latency", "0s", "--method", "frobenius", "--max-memory", "100KB").
		says("power at damping", "more than max-memory", "agrees")
}

func TestBadInputGetsOneLineAndItsExitCode(t *testing.T) {
	u, site := newUser(t), Serve(t, Routes{"/": File("image/png", "")})
	for args, want := range map[string]string{
		"crawl": "needs a URL", "crawl http://": "not a valid URL", "crawl ftp://a.example": "http://", "crwal": "Did you mean",
		"demo --damping 1": "method power", "demo --damping 2": "0 to 1", "demo --damping x": "be a number",
		"demo --concurrency 0": "1 to", "demo --max-pages -1": "1 or more", "demo --max-depth -1": "0 or more",
		"demo --max-memory lots": "2GiB", "demo --timeout 5": "30s", "demo --format xml": "json", "demo --method x": "frobenius",
		"demo --nofollow x": "drop", "demo --include (": "regular expression", "demo --top -1": "0 for all", "demo --nope": "unknown flag",
	} {
		u.fails(exitUsage, strings.Fields(args), want)
	}
	u.fails(exitFailed, []string{"crawl", site.URL}, "not an HTML page", "start from")
	site.Close()
	u.fails(exitFailed, []string{"crawl", site.URL}, "connection refused")
}

func TestCtrlCRanksAndSavesWhatWasFetched(t *testing.T) {
	u, routes := newUser(t), fivePages()
	routes["/E"] = func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
	site := Serve(t, routes)
	p := u.start("crawl", site.URL, "--format", "json")
	testenv.Eventually(t, "the last page is requested", func() bool { return site.Count("/E") > 0 })
	r := decode[ranked](p.stop(os.Interrupt).exits(exitInterrupted))
	if r.Complete || len(r.Pages) != 4 || r.Skipped[0].Reason != "interrupted" || !r.Validation.Converged {
		t.Errorf("result %+v", r)
	}
	if run := u.runs()[0]; run.Status != "interrupted" || run.Pages != 4 {
		t.Errorf("run %+v", run)
	}
}

func TestBytesAfterTheDeclaredLengthLeaveTheTerminalClean(t *testing.T) {
	site := Serve(t, Routes{"*": func(w http.ResponseWriter, _ *http.Request) {
		conn, _, err := http.NewResponseController(w).Hijack()
		if err != nil {
			panic(err)
		}
		const body = "<a href=/a></a><a href=/b></a>"
		fmt.Fprintf(conn, "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: %d\r\n\r\n%s<!-- cached -->", len(body), body)
		_ = conn.Close()
	}})
	p := newUser(t).start("crawl", site.URL)
	testenv.Check(t, p.Wait())
	if wantText(t, p.stdout.String(), "3 pages", "0 broken"); strings.Contains(p.stderr.String(), "Unsolicited") {
		t.Errorf("it printed %s", &p.stderr)
	}
}

func TestSoft404sAreShownApartFromBrokenLinks(t *testing.T) {
	u, site := newUser(t), Serve(t, Routes{"/": Links("/gone"), "*": HTML("<title>Page not found</title>")})
	u.run("crawl", site.URL).says("Soft 404s", "0 broken links")
	u.run("rank", "1", "--format", "json").says(`"soft_404s"`, `"soft_404"`)
}
