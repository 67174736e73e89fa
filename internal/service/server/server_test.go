package server

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"go.uber.org/zap"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/service/schedule"
	"github.com/siterank/siterank/store"
)

func TestMain(m *testing.M) { testenv.Main(m) }

type client struct {
	t   *testing.T
	url string
}

func start(t *testing.T, token string, sites ...config.Site) client {
	t.Helper()
	db, err := store.Open(t.Context(), t.TempDir()+"/runs.db")
	testenv.Check(t, err)
	web, err := Listen(t.Context(), Options{Address: "127.0.0.1:0", Token: token, Store: db, Log: zap.NewNop()})
	testenv.Check(t, err)
	service, err := schedule.New(t.Context(), db, schedule.Options{Sites: sites, Workers: 1, Lease: schedule.DefaultLease, Log: zap.NewNop(), Do: web.Do})
	testenv.Check(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error)
	go func() { done <- web.Serve(ctx, service) }()
	go func() { done <- service.Serve(ctx) }()
	t.Cleanup(func() {
		cancel()
		testenv.Check(t, errors.Join(<-done, <-done, db.Close()))
	})
	return client{t, web.URL()}
}

// call posts if there is a body. It returns the status, the headers and the body as one text.
func (c client) call(path, body string, headers ...string) string {
	c.t.Helper()
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.url+path, strings.NewReader(body))
	testenv.Check(c.t, err)
	for pair := range slices.Chunk(headers, 2) {
		if request.Header.Set(pair[0], pair[1]); pair[0] == "Host" {
			request.Host = pair[1]
		}
	}
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	testenv.Check(c.t, err)
	var text strings.Builder
	text.WriteString(response.Status + "\n")
	_, err = io.Copy(&text, response.Body)
	testenv.Check(c.t, errors.Join(err, response.Header.Write(&text), response.Body.Close()))
	return text.String()
}

func (c client) want(answer string, parts ...string) {
	c.t.Helper()
	for _, part := range parts {
		if !strings.Contains(answer, part) {
			c.t.Errorf("no %q in %.600s", part, answer)
		}
	}
}

// crawl waits for the end by reading the events.
func (c client) crawl(url string) string {
	c.t.Helper()
	c.want(c.call("api/runs", `{"url": "`+url+`", "settings": {"concurrency": 8}}`), "200 OK", `{"run":`)
	return c.call("api/runs/latest/events", "")
}

func TestTheAPIServesRunsInPages(t *testing.T) {
	site := testsite.Serve(t, testsite.Routes{"/": testsite.Links("/a", "/b"), "/a": testsite.Links("/b"), "/b": testsite.Links("/")})
	c := start(t, "", config.Site{Name: "shop", URL: site.URL, Schedule: "@yearly"})
	c.want(c.crawl(site.URL), "event: end", `"status":"done"`)
	site.Set("/a", testsite.Links("/c"))
	c.want(c.call("api/sites/shop/crawl", "{}"), "200 OK")
	testenv.Eventually(t, "the site's crawl ends", func() bool { return strings.Contains(c.call("api/sites", ""), `"busy":false`) })
	for path, parts := range map[string][]string{
		"api/sites":                            {`"name":"shop"`, `"next":"20`, `"run":2`},
		"api/runs?limit=1":                     {`[{"run":2`, `"broken_count":1`, `Link: </api/runs?limit=1&offset=1>; rel="next"`},
		"api/runs/1?limit=1&offset=2":          {`"page_count":3`, `"pages":[{"url":"` + site.URL + `/a"`, `"error_bound"`},
		"api/runs/1/audit":                     {`"ads":{"state":"none"`, `"findings":[]`},
		"api/runs/1/explain?page=/b":           {`"amount"`},
		"api/runs/1/explain?page=/x":           {"400", "nearest"},
		"api/runs/1/structure":                 {`"bow_tie"`},
		"api/runs/1/report":                    {"attachment", "<!doctype html>"},
		"api/diff?before=1&after=2":            {`"added":["` + site.URL + `/c"]`},
		"api/runs/1?model=reader&kind=listing": {`"model":"reader"`, `"reader_rank"`},
		"api/runs/1?model=other":               {"400", "links or reader"},
		"api/runs/9":                           {"404", "no such run"},
		"api/runs/1?limit=0":                   {"400", "limit"},
		"healthz":                              {"200 OK"},
		"metrics":                              {`siterank_crawls_total{status="done"} 2`, `siterank_site_pages{site="shop"} 4`},
	} {
		c.want(c.call(path, ""), parts...)
	}
	c.want(c.call("api/rank", `{"graph": "A B 9\nA C 1\nB A 1\nC A 1", "weighted": true}`), `"rank":0.42216`)
	c.want(c.call("api/runs/1/whatif", `{"delete": ["/a"]}`), `"rank":0.5`, `"rank_before"`)
	c.want(c.call("api/rank", `{"graph": "A B\nB A\nB C", "settings": {"method": "power"}, "teleport": "A"}`), `"trace":[{"iteration":0`, `["B","C"]`)
}

func TestTheServerGuardsItself(t *testing.T) {
	if CheckAddress(":8080", "") == nil || CheckAddress("192.0.2.1:80", "") == nil || CheckAddress("[::1]:80", "") != nil || CheckAddress(":8080", "t") != nil {
		t.Error("only loopback may go without a token")
	}
	c := start(t, "")
	c.want(c.call("", ""), "200 OK", "default-src 'none'")
	c.want(c.call("api/runs", "", "Host", "rebound.example"), "403")
	c.want(c.call("api/runs", "{}", "Origin", "https://other.example"), "403")
	c.want(c.call("api/runs", "", "Sec-Fetch-Site", "cross-site"), "403")
	c.want(c.call("api/runs", `{"url": "site.example", "settings": {"markers": "server.go"}}`), "400", "command line")

	c.want(c.call("api/runs", `{"url": "`+c.url+`", "settings": {"concurrency": 65}}`), "400", "up to 64")

	var swollen bytes.Buffer
	zipper := gzip.NewWriter(&swollen)
	_, err := zipper.Write(make([]byte, largestUnpacked+1))
	testenv.Check(t, errors.Join(err, zipper.Close()))
	c.want(c.call("api/rank", `{"file": "`+base64.StdEncoding.EncodeToString(swollen.Bytes())+`"}`), "413")
	c.want(c.call("api/rank", `{"graph": "%%MatrixMarket coordinate\n9999999 9999999 0"}`), "400", "pages")
	c.want(c.call("api/rank", strings.Repeat(" ", largestUpload+1)), "413")

	locked := start(t, "open sesame")
	c.want(locked.call("api/runs", ""), "401")
	c.want(locked.call("metrics", "", "Authorization", "Bearer wrong"), "401")
	c.want(locked.call("healthz", ""), "200 OK")
	c.want(locked.call("api/runs", "", "Authorization", "Bearer open sesame", "Host", "siterank.example"), "200 OK")
}

func stuckSite(t *testing.T) *httptest.Server {
	return testsite.Serve(t, testsite.Routes{"/": testsite.Links("/stuck"), "/stuck": func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }}).Server
}

func TestCrawlsAreCappedAndCanBeStopped(t *testing.T) {
	url := stuckSite(t).URL
	c, request := start(t, "", config.Site{Name: "shop", URL: url}), `{"url": "`+url+`"}`
	for range mostCrawls {
		c.want(c.call("api/runs", request), "200 OK")
	}
	c.want(c.call("api/runs", request), "429")
	c.want(c.call("api/sites/shop/crawl", "{}"), "200 OK")
	c.want(c.call("api/sites/shop/crawl", "{}"), "409")
	testenv.Eventually(t, "the site's crawl has a page", func() bool { return strings.Contains(c.call("api/runs/3/status", ""), `"page_count":1`) })
	c.want(c.call("api/runs/3/stop", "{}"), "200 OK")
	testenv.Eventually(t, "it is not resumed", func() bool { return strings.Contains(c.call("api/sites", ""), `"busy":false`) })
	c.want(c.call("api/runs/3", ""), `"complete":false`)
}

func TestTheAPIKeepsTheNotesOnAPlacementReport(t *testing.T) {
	site := testsite.Serve(t, testsite.Routes{"/": testsite.Links()})
	report := base64.StdEncoding.EncodeToString([]byte("URL,Impressions,Cost\n/,10,1.5\n,20,99.5\n/,30,2.5\n"))
	c := start(t, "")
	c.want(c.call("api/runs", `{"url": "`+site.URL+`", "placements": "`+report+`"}`), "200 OK")
	c.call("api/runs/1/events", "")
	c.want(c.call("api/runs/1/audit", ""), `"notes":[`, "line 3")
	c.want(c.call("api/runs/1/view", ""), `"notes":[`, "line 3")
}

func TestTheAPISaysWhenNobodyLookedForAds(t *testing.T) {
	site := testsite.Serve(t, testsite.Routes{"/": testsite.HTML("<ins class=adsbygoogle></ins>")})
	c := start(t, "")
	c.want(c.call("api/runs", `{"url": "`+site.URL+`", "settings": {"no-ads": true}}`), "200 OK")
	c.want(c.call("api/runs/1/events", ""), `"ad_rank_share":null`)
	c.want(c.call("api/runs/1/audit", ""), `"ads_unchecked":true`, `"state":"unchecked"`, "nobody looked")
}
