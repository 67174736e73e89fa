package audit

import (
	"math"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/web/adstxt"
)

func TestAViewOfARankedPageIsThatPageButNoneBorrowsTheHomePage(t *testing.T) {
	const home = "<title>Home</title><link rel=canonical href=/><a href=/story>Story</a>"
	site := Serve(t, Routes{
		"/": HTML(home), "/?ref=letter": HTML(home),
		"/?p=9":             HTML("<title>Home</title><link rel=canonical href=/>" + slot + slot),
		"/story?ref=letter": HTML("<link rel=canonical href=/story>"),
		"/story":            HTML("<link rel=canonical href=/story>"),
		"/hidden":           HTML(home),
		"/other":            HTML("<link rel=canonical href=/story>"),
	})
	host := strings.TrimPrefix(site.URL, "http://")
	r := audited(t, site.URL, "/story?ref=letter\n/?ref=letter\n/?p=9\n/hidden\n/other\n"+host, nil, DefaultOptions())
	var states []string
	for _, p := range r.Placements {
		states = append(states, p.State)
	}
	if got := strings.Join(states, " "); got != "ranked ranked unlinked unlinked unlinked site" || r.Placements[5].Decile != 0 {
		t.Errorf("states: %s", got)
	}
}

func TestAPlainLinkIsNoAd(t *testing.T) {
	site := Serve(t, Routes{
		"/":   Links("/ad", "https://shop.example/review"),
		"/ad": HTML(`<a href=https://shop.example/>a</a><a rel=sponsored href=https://shop.example/buy>b</a>`),
	})
	o := DefaultOptions()
	o.Advertisers = []string{"shop.example"}
	c := audited(t, site.URL, "", nil, o).Campaigns[0]
	if len(c.Sightings) != 1 || len(c.PlainLinks) != 1 || c.Rank != c.Sightings[0].Rank || math.Abs(*c.Reach-0.85) > 1e-9 {
		t.Errorf("campaign %+v", c)
	}
}

func TestEqualFindingsAreOneAndCarryTheirCost(t *testing.T) {
	hidden := HTML(`<div id=div-gpt-ad-1 style="display:none"></div>`)
	site := Serve(t, Routes{
		"/": Links("/a", "/b", "/c", "/thin", "/app"), "/a": hidden, "/b": hidden, "/c": hidden,
		"/thin":    HTML(slot + slot + slot),
		"/app":     HTML(slot + slot + slot + "<div id=root></div><script src=/app.js></script>"),
		"/ads.txt": File("text/plain", "google.com, pub%2D1, DIRECT"),
	})
	r := audited(t, site.URL, "URL,Cost (EUR)\n/,1\n/a,2\n/c,4\n/thin,8\n/app,16\nGmail,32\nTotal,63", nil, DefaultOptions())
	if len(r.Findings) != 2 {
		t.Fatalf("findings %+v", r.Findings)
	}
	if f := r.Findings[1]; f.Code != HiddenSlot || f.Severity != Low || len(f.URLs) != 3 || f.Cost != 6 || f.Advice == "" {
		t.Errorf("finding %+v", f)
	}
	s, byState := r.Spend, 0.0
	for _, total := range s.ByState {
		byState += total.Cost
	}
	if s.Total.Cost != 63 || byState != 63 || s.WithFinding.Cost != 14 || s.AtRisk.Cost != 8 || s.Currency != "EUR" || s.Actions[0].Name != ThinPage {
		t.Errorf("spend %+v", s)
	}
}

func TestWhichAdsTxtGovernsASubdomain(t *testing.T) {
	root := adstxt.Copy{URL: "https://news.example/ads.txt", Text: "subdomain=blog.news.example\ngoogle.com, pub-2, DIRECT"}
	for want, own := range map[string]adstxt.Copy{
		UnauthorizedSeller: {Absent: "it answered 404"},
		"":                 {Absent: "it answered 500", Failure: "it answered 500"},
		AdsTxtFault:        {Text: "google.com, pub-1, DIRECT", WrongType: "application/octet-stream"},
	} {
		own.URL = "https://blog.news.example/ads.txt"
		ads := &page.Ads{Networks: []string{"adsense"}, Accounts: []page.Account{{System: "google.com", ID: "pub-1", Seller: true}}}
		r := run.FromSite(&page.Site{Pages: []*page.Page{{URL: "https://blog.news.example/", Status: 200, Ads: ads}}}, settings.Default())
		r.AdsTxt = adstxt.Copies{root, own}
		testenv.Check(t, r.Rerank(t.Context()))
		found, err := Offline(t.Context(), r)
		testenv.Check(t, err)
		got := ""
		for _, f := range found.Findings {
			got += f.Code
		}
		if got != want {
			t.Errorf("%+v gave %q, want %q", own, got, want)
		}
	}
}
