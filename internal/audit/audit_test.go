package audit

import (
	"math"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/demosite"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func audited(t *testing.T, url, report string, values settings.Values, o *Options) Report {
	t.Helper()
	plan := pipeline.Plan{Settings: settings.Default()}
	plan.Settings.Crawl.URL = url
	testenv.Check(t, plan.Settings.Apply(values))
	r, err := pipeline.Run(t.Context(), plan)
	testenv.Check(t, err)
	if report != "" {
		testenv.Check(t, o.ReadPlacements(strings.NewReader(report)))
	}
	web, err := pipeline.NewWeb(r.Settings)
	testenv.Check(t, err)
	a, err := Run(t.Context(), r, o, web)
	testenv.Check(t, err)
	shown, err := a.Report(t.Context(), r)
	testenv.Check(t, err)
	return shown
}

func TestTheDemosProblemsAreFoundAndNoOthers(t *testing.T) {
	server := httptest.NewServer(demosite.New())
	defer server.Close()
	o := DefaultOptions()
	o.Advertisers, o.Sellers = []string{demosite.Advertiser}, []string{demosite.SellersSystem + "=" + server.URL + "/" + demosite.SellersPath}
	r := audited(t, server.URL, demosite.PlacementReport, nil, o)
	var got []string
	for _, f := range r.Findings {
		got = append(got, strings.TrimPrefix(f.URL, server.URL)+" "+f.Code)
	}
	want := []string{
		"/ads.txt " + AdsTxtFault, "/ads.txt " + SellerIntermediary, "/deals/best-casinos " + HighSpamMass, "/deals/best-casinos " + LinkFarm,
		"/deals/coupons " + HiddenSlot, "/deals/expired " + ErrorPage, "/deals/partner " + UnauthorizedSeller, "/deals/print " + NoindexPage,
		"/deals/quiz " + SpendMissing, "/deals/slideshow " + Unreached, "/deals/slideshow " + SpendUnlinked, "/deals/top-10 " + ThinPage,
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("findings:\n%s", strings.Join(got, "\n"))
	}
	if unlinked := r.Spend.ByState[1]; unlinked != (Total{Unlinked, 1, 96700, 290.10}) || r.Spend.ByDecile[0].Impressions != 79250 {
		t.Errorf("spend %+v", r.Spend)
	}
	if sightings := r.Campaigns[0].Sightings; len(sightings) != 140 || sightings[0].Kind != "sponsored link" {
		t.Errorf("%d sightings", len(sightings))
	}
}

const slot = `<ins class=adsbygoogle data-ad-client=ca-pub-1></ins>`

func TestReachCountsAVisitorOnce(t *testing.T) {
	// From home: half to the ad, half to a page that leads back. So r = α/2 + α²r/2.
	site := Serve(t, Routes{"/": Links("/ad", "/plain"), "/ad": HTML(slot + "<a href=/>home</a>"), "/plain": Links("/")})
	r := audited(t, site.URL, "", nil, DefaultOptions())
	if want := 0.425 / (1 - 0.85*0.425); math.Abs(*r.Coverage.Reach-want) > 1e-11 {
		t.Errorf("reach %v, want %v", *r.Coverage.Reach, want)
	}
	for _, p := range r.Pages {
		if hasAd := strings.HasSuffix(p.URL, "/ad"); hasAd != (p.Ads.State == "slots") || hasAd && (p.Ads.Accounts[0].Authorized != nil || p.Rank != r.Coverage.Rank) {
			t.Errorf("%s: %+v", p.URL, p.Ads)
		}
	}
}

func TestPlacementStates(t *testing.T) {
	site := Serve(t, Routes{
		"/robots.txt": HTML("User-agent: *\nDisallow: /private"), "/": Links("/a", "/gone"), "/a": Links("/deep"), "/deep": Links(),
		"/old": Redirect("/a"), "/away": Redirect("https://other.example/"), "/island": Links(), "/private": Links(),
	})
	report := strings.TrimPrefix(site.URL, "http://") + "/a?gclid=1\n/old\n/island\n/gone\n/never\n/away\nother.example\n/private\n/deep"
	for want, values := range map[string]settings.Values{
		"ranked ranked unlinked missing missing offsite offsite unknown ranked": nil,
		"ranked ranked unknown missing missing offsite offsite unknown unknown": {"max-depth": {"1"}},
	} {
		var states []string
		for _, p := range audited(t, site.URL, report, values, DefaultOptions()).Placements {
			states = append(states, p.State)
		}
		if got := strings.Join(states, " "); got != want || site.Count("/private") > 0 {
			t.Errorf("states %s\n  want %s", got, want)
		}
	}
}

func TestNoAdIsEverRequested(t *testing.T) {
	adServer := Serve(t, Routes{})
	const tracker = "/out?url=https%3A%2F%2Fshop.example%2F"
	site := Serve(t, Routes{
		"/": HTML(`<a rel=sponsored href=/paid><img src=/banner.png></a><a href="` + tracker + `">x</a><a href=/hop>x</a><a href=/away>x</a><a href=/a>x</a>
			<script src="` + adServer.URL + `/gpt.js"></script><iframe src="` + adServer.URL + `"></iframe><a href="` + adServer.URL + `/click">x</a>`),
		"/a":   HTML(`<img width=1 src="https://pixel.shop.example/p.gif">`),
		"/hop": Redirect("/paid"), "/away": Redirect(adServer.URL), "/listed": Redirect("/paid"), "/listed2": Redirect("/adclick?id=1"),
		"/sitemap.xml": HTML("<urlset><url><loc>/adclick?id=2</loc></url></urlset>"),
	})
	o := DefaultOptions()
	o.Advertisers = []string{"shop.example"}
	r := audited(t, site.URL, "/paid\n/listed\n/listed2\n"+tracker+"\n"+adServer.URL, settings.Values{"nofollow": {"follow"}}, o)
	want := []string{"/", "/a", "/ads.txt", "/away", "/hop", "/listed", "/listed2", "/robots.txt", "/sitemap.xml", "/siterank-no-such-page-5f1c9e"}
	if got := slices.Compact(slices.Sorted(slices.Values(site.Requested()))); !slices.Equal(got, want) || len(adServer.Requested()) > 0 {
		t.Errorf("requested %v and %v", got, adServer.Requested())
	}
	if seen := r.Campaigns[0].Sightings; len(seen) != 2 || seen[0].Kind != "pixel" || seen[1].Target != site.URL+tracker {
		t.Errorf("sightings %+v", seen)
	}
}

func TestARowWithoutSpendDrawsNoFindingAndRowsOfOnePageAddUp(t *testing.T) {
	site := Serve(t, Routes{"/": Links()})
	r := audited(t, site.URL, "URL,Impressions,Cost\n/idle,0,0\n/paid,10,1.25\n/paid,20,2.5", nil, DefaultOptions())
	if len(r.Findings) != 1 || !strings.Contains(r.Findings[0].Detail, "30 impressions and a cost of 3.75") {
		t.Errorf("findings %+v", r.Findings)
	}
}

func TestAPageThatIsGoneIsMissing(t *testing.T) {
	site := Serve(t, Routes{"/": Links(), "/withdrawn": Status(410)})
	if p := audited(t, site.URL, "/withdrawn", nil, DefaultOptions()).Placements[0]; p.State != Missing {
		t.Errorf("placement %+v", p)
	}
}

func TestSellersJSONContradictsOnlyWhatAdsTxtClaims(t *testing.T) {
	const sellers = `{"sellers": [{"seller_id": "1", "seller_type": "INTERMEDIARY"}, {"seller_id": "2", "seller_type": "INTERMEDIARY"},
		{"seller_id": "3", "seller_type": "PUBLISHER", "domain": "stranger.example"},
		{"seller_id": "4", "seller_type": "PUBLISHER", "domain": "www.owner.example"}]}`
	site := Serve(t, Routes{
		"/":             Links(),
		"/sellers.json": File("application/json", sellers),
		"/ads.txt": File("text/plain", "ownerdomain=owner.example\nx.example, 1, RESELLER\nx.example, 2, DIRECT\n"+
			"x.example, 3, DIRECT\nx.example, 4, DIRECT\nx.example, 5, RESELLER"),
	})
	o := DefaultOptions()
	o.Sellers = []string{"x.example=" + site.URL + "/sellers.json"}
	var got []string
	for _, f := range audited(t, site.URL, "", nil, o).Findings {
		got = append(got, strings.TrimPrefix(f.Subject, "x.example, ")+" "+f.Code)
	}
	if want := []string{"2 " + SellerIntermediary, "3 " + SellerOtherOwner, "5 " + SellerUnlisted}; !slices.Equal(got, want) {
		t.Errorf("findings %q", got)
	}
}
