package main

import (
	"bufio"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

// tour uses the product as scripts do, on a site that brings out every optional
// field, and notes the shape of each answer.
type tour struct {
	*user
	seen surface
	site *Server
	// api is the address of the running serve command.
	api string
}

func takeTour(t *testing.T, seen surface) {
	visit := &tour{user: newUser(t), seen: seen, site: Serve(t, tourSite())}
	visit.crawlsAndAudits()
	visit.questions()
	visit.changes()
	visit.routes()
}

const (
	tourAd         = `<ins class=adsbygoogle data-ad-client=ca-pub-1></ins>`
	tourForeignAd  = `<ins class=adsbygoogle data-ad-client=ca-pub-2></ins>`
	tourPlacements = "URL,Impressions,Cost\n/a,10,1.5\n/orphan,20,2.5\n/never,30,3.5\n"
)

func tourSite() Routes {
	routes := Routes{
		"/robots.txt":  File("text/plain", "User-agent: *\nDisallow: /private"),
		"/sitemap.xml": HTML("<urlset><url><loc>/orphan</loc></url></urlset>"),
		"/ads.txt":     File("text/plain", "google.com, pub-1, DIRECT"),
		"/":            Links("/a", "/b", "/old", "/private", "/farm", "/shop/1", "/nowhere", "/brief"),
		"/a":           HTML(`<link rel=canonical href=/a><a href=/>home</a><a href=https://shop.example/>shop</a>` + tourAd),
		"/b":           HTML(`<a href=/a>a</a><a rel=sponsored href=https://shop.example/>shop</a>` + tourForeignAd),
		"/old":         Redirect("/gone"),
		"/nowhere":     WithHeader("Location", "mailto:desk@news.example", Status(http.StatusFound)),
		"/brief":       Links("/"),
		"/orphan":      HTML(tourAd),
		"/shop/1":      Links("/shop/2"),
		"/shop/2":      Links("/shop/1"),
	}
	var supporters []string
	for i := range 6 {
		path := fmt.Sprint("/farm/", i)
		supporters = append(supporters, path)
		routes[path] = Links("/farm")
	}
	routes["/farm"] = Links(supporters...)
	return routes
}

// command notes the JSON fields of a command's output.
func (v *tour) command(args ...string) {
	v.t.Helper()
	printed := v.run(append(args, "--format", "json")...).stdout
	v.seen.addJSON(v.t, args[0], "", []byte(printed))
}

// columns notes the columns of a command's CSV output.
func (v *tour) columns(args ...string) {
	v.t.Helper()
	header, _, _ := strings.Cut(v.run(append(args, "--format", "csv")...).stdout, "\n")
	for name := range strings.SplitSeq(strings.TrimSpace(header), ",") {
		v.seen.add(args[0], "column", name)
	}
}

func (v *tour) auditArgs(source string) []string {
	return []string{"audit", source, "--advertiser", "shop.example", "--placements", v.file("placements.csv", tourPlacements)}
}

// crawlsAndAudits makes run 1, which the rest of the tour asks about.
func (v *tour) crawlsAndAudits() {
	v.command(v.auditArgs(v.site.URL)...)
	v.command(append(v.auditArgs("1"), "--sellers", "other.example="+v.file("sellers.json", `{"sellers": []}`))...)
	v.columns(v.auditArgs("1")...)
	v.command("crawl", v.site.URL, "--no-save")
	v.command("crawl", v.site.URL, "--no-save", "--method", "power")
	v.command("crawl", v.site.URL, "--no-save", "--max-memory", "1B")
	v.command("crawl", v.site.URL+"/orphan", "--no-save")
	v.columns("crawl", v.site.URL, "--no-save")
	v.command("demo", "--no-save", "--latency", "0s", "--max-pages", "5")
}

func (v *tour) questions() {
	for _, args := range [][]string{
		{"rank", "1", "--algorithm", "all", "--trace"},
		{"explain", "1", "/", "--top", "1"},
		{"structure", "1"},
		{"whatif", "1", "--delete", "/b", "--boost", "/a"},
		{"bench", "1", "--pace", "0", "--damping", "0.85", "--method", "power,frobenius", "--repeat", "1", "--max-memory", "1B"},
	} {
		v.command(args...)
		v.columns(args...)
	}
}

// changes makes runs 2 to 4: one of the changed site, one that stops short, and one that fails.
func (v *tour) changes() {
	v.site.Set("/", Links("/a", "/b", "/c", "/old", "/lost", "/farm"))
	v.site.Set("/b", Links("/a"))
	v.site.Set("/c", HTML(strings.Replace(tourAd, "pub-1", "pub-3", 1)))
	v.run(v.auditArgs(v.site.URL)...)
	v.run("crawl", v.site.URL, "--max-pages", "2")
	v.try("crawl", v.site.URL+"/never").exits(exitFailed)
	v.command("diff", "1", "2")
	v.command("diff", "1", "3")
	v.columns("diff", "1", "2")
	v.command("runs")
	v.columns("runs")
}

// serve starts the serve command, with a site whose alerts go to a webhook of the test's own.
func (v *tour) serve() (alerts <-chan []byte) {
	posted := make(chan []byte, 10)
	webhook := Serve(v.t, Routes{"/": func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body) // a part of a body fails as JSON
		posted <- body
	}})
	const sites = "sites:\n- {name: news, url: '%s', schedule: '@yearly', alerts: {webhook: '%s', finding: low}}"
	config := v.file("sites.yaml", fmt.Sprintf(sites, v.site.URL, webhook.URL))

	free, err := new(net.ListenConfig).Listen(v.t.Context(), "tcp", "127.0.0.1:0")
	testenv.Check(v.t, err)
	testenv.Check(v.t, free.Close())
	address := free.Addr().String()
	v.api = "http://" + address

	ctx, stop := context.WithCancel(v.t.Context())
	var serving sync.WaitGroup
	serving.Go(func() {
		execute(ctx, []string{"serve", "--db", v.db, "--config", config, "--listen", address}, nil, io.Discard, io.Discard)
	})
	v.t.Cleanup(serving.Wait)
	v.t.Cleanup(stop)
	testenv.Eventually(v.t, "the server listens", func() bool {
		conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
		return err == nil && conn.Close() == nil
	})
	return posted
}

// call makes a request, written as "GET /path", and returns the answer's status and body.
func (v *tour) call(request, body string) (status int, answer string) {
	v.t.Helper()
	method, path, _ := strings.Cut(request, " ")
	r, err := http.NewRequestWithContext(v.t.Context(), method, v.api+path, strings.NewReader(body))
	testenv.Check(v.t, err)
	r.Close = true
	response, err := http.DefaultClient.Do(r)
	testenv.Check(v.t, err)
	data, err := io.ReadAll(response.Body)
	testenv.Check(v.t, errors.Join(err, response.Body.Close()))
	return response.StatusCode, string(data)
}

// route notes a request's status and JSON fields. The server refuses a field of
// the body that it does not know, so the status holds those fields too.
func (v *tour) route(request, body string) string {
	v.t.Helper()
	status, answer := v.call(request, body)
	v.seen.add(request, "status", fmt.Sprint(status))
	if strings.HasPrefix(answer, "{") || strings.HasPrefix(answer, "[") {
		v.seen.addJSON(v.t, request, "", []byte(answer))
	}
	return answer
}

func (v *tour) routes() {
	alerts := v.serve()
	for _, path := range []string{
		"/", "/style.css", "/views.js", "/app.js", "/licence.txt", "/healthz", "/session",
		"/api/runs?site=&before=9&offset=0&limit=9", "/api/runs/1", "/api/runs/1/status", "/api/runs/1/audit",
		"/api/runs/1/structure", "/api/runs/1/explain?page=/a", "/api/runs/1/report", "/api/runs/1/view",
		"/api/diff?before=1&after=2", "/api/runs/99",
	} {
		v.route("GET "+path, "")
	}
	v.route("POST /session", `{"token": ""}`)
	v.route("POST /api/runs/1/whatif",
		`{"add": ["/a /farm"], "remove": ["/b /a"], "delete": ["/brief"], "boost": "/a", "boost_links": 1}`)
	v.route("POST /api/rank",
		`{"graph": "A B\nB A", "file": "", "name": "g.txt", "settings": {"method": "power"}, "teleport": "A", "dead_ends": "prune"}`)
	legacyText := base64.StdEncoding.EncodeToString([]byte("caf\xe9 B\nB caf\xe9"))
	v.route("POST /api/rank", `{"file": "`+legacyText+`"}`)

	v.route("POST /api/sites/news/crawl", "{}")
	testenv.Eventually(v.t, "an alert comes", func() bool { return len(alerts) > 0 })
	v.seen.addJSON(v.t, "webhook", "", <-alerts)
	v.route("GET /api/sites", "")
	for line := range strings.Lines(v.route("GET /metrics", "")) {
		if metric, isOurs := strings.CutPrefix(strings.TrimSpace(line), "# TYPE siterank_"); isOurs {
			v.seen.add("metric", metric)
		}
	}
	v.liveCrawl()
}

// liveCrawl starts a crawl that cannot end by itself, reads its events, and stops it.
func (v *tour) liveCrawl() {
	watching := make(chan struct{})
	v.site.Set("/", func(w http.ResponseWriter, r *http.Request) {
		<-watching // Live ranks are computed only for a client that watches.
		Links("/c")(w, r)
	})
	v.site.Set("/c", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	placements := base64.StdEncoding.EncodeToString([]byte(tourPlacements))
	const request = `{"url": %q, "settings": {"max-pages": 99}, "advertisers": ["shop.example"], "placements": %q}`
	v.route("POST /api/runs", fmt.Sprintf(request, v.site.URL, placements))

	r, err := http.NewRequestWithContext(v.t.Context(), http.MethodGet, v.api+"/api/runs/latest/events", nil)
	testenv.Check(v.t, err)
	r.Close = true
	events, err := http.DefaultClient.Do(r)
	testenv.Check(v.t, err)
	close(watching)

	var name string
	stopped := false
	lines := bufio.NewScanner(events.Body)
	for lines.Scan() {
		data, isData := strings.CutPrefix(lines.Text(), "data: ")
		if !isData {
			name = lines.Text()
			continue
		}
		v.seen.addJSON(v.t, name, "", []byte(data))
		if strings.Contains(data, `"top":[`) && !stopped {
			v.route("POST /api/runs/latest/stop", "{}")
			stopped = true
		}
	}
	testenv.Check(v.t, errors.Join(lines.Err(), events.Body.Close()))
}
