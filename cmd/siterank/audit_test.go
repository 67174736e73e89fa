package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

func TestDemoAudit(t *testing.T) {
	newUser(t).run("demo", "--audit", "--latency", "0s").says("unauthorized-seller", "a model, not traffic", "kayaks.example: on 140", "96,700")
}

func TestASavedRunIsAuditedWithoutItsSite(t *testing.T) {
	u := newUser(t)
	site := Serve(t, Routes{
		"/":        HTML(`<ins class=adsbygoogle data-ad-client=ca-pub-1></ins><div class=promo></div><a href=/a></a>`),
		"/a":       Links(),
		"/ads.txt": File("text/plain", "google.com, pub-2, DIRECT"),
	})
	u.run("crawl", site.URL, "--markers", u.file("markers.yaml", "- {network: house, in: class, has: promo, slot: true}"))
	site.Close()
	r := decode[struct {
		Pages []struct {
			Ads struct {
				State    string
				Networks []string
				Slots    int
				Accounts []struct {
					System, ID string
					Authorized *bool
				}
			}
		}
		Findings   []struct{ Code, Severity, URL, Detail string }
		Placements []struct {
			URL, State  string
			Impressions int
		}
	}](u.try("audit", "latest", "--format", "json", "--fail-on", "high", "--placements", u.file("p.csv", "URL;Impr.\n/a;1.200")).exits(exitCondition))
	ads := r.Pages[1].Ads
	if ads.State != "slots" || ads.Slots != 2 || ads.Networks[1] != "house" || ads.Accounts[0].System != "google.com" || *ads.Accounts[0].Authorized ||
		r.Pages[0].Ads.State != "none" || r.Findings[0].Code != "unauthorized-seller" || r.Placements[0].Impressions != 1200 || r.Placements[0].State != "ranked" {
		t.Errorf("result %+v", r)
	}
	u.fails(exitUsage, []string{"audit", site.URL, "--placements", u.file("q.csv", "URL;Cost\n/a;1,200")}, "line 2", "ambiguous")
	u.fails(exitUsage, []string{"audit", "1", "--sellers", "google.com=" + u.file("s.json", "[]")}, "sellers.json")
	u.fails(exitUsage, []string{"audit", "1", "--fail-on", "dire"}, "medium")
}

func TestReportsAreWrittenWithTheirAudit(t *testing.T) {
	u := newUser(t)
	direct := filepath.Join(u.folder, "direct.html")
	u.run("demo", "--audit", "--latency", "0s", "--report", direct)
	html, err := os.ReadFile(direct)
	testenv.Check(t, err)
	wantText(t, string(html), `"impressions":96700`)
	u.run("report", "latest").says(`"impressions":96700`)
	u.fails(exitUsage, []string{"demo", "--report", filepath.Join(u.folder, "no", "r.html")}, "report cannot be written")
	u.fails(exitUsage, []string{"report", "1", "-o", u.db}, "is a database")
	u.fails(exitUsage, []string{"serve", "--listen", ":0"}, "SITERANK_TOKEN")
}

func TestAnAuditAtAnotherDampingDoesNotReplaceTheSavedOne(t *testing.T) {
	u, site := newUser(t), Serve(t, fivePages())
	u.run("audit", site.URL, "--advertiser", "first.example")
	u.run("audit", "1", "--advertiser", "second.example", "--damping", "0.5")
	u.run("report", "1").says("first.example")
}
