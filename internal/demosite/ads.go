package demosite

import (
	"fmt"
	"html/template"
	"maps"
	"math/rand/v2"
	"net/http"
	"strings"
)

// The ad tags have the vendors' shapes and made-up hosts, so they load nothing.
const (
	ownAccount = "pub-1000000000000001"
	gptLoader  = `<script async src="https://ads.example/tag/js/gpt.js"></script><script>window.googletag ??= {cmd: []}</script>`
	gptSlots   = gptLoader + `<div id="div-gpt-ad-top"></div><script>googletag.cmd.push(() => {
  const sizes = googletag.sizeMapping().addSize([760, 0], [728, 90]).addSize([0, 0], [320, 50]).build();
  googletag.defineSlot('/7700/courier', [728, 90], 'div-gpt-ad-top').defineSizeMapping(sizes).addService(googletag.pubads());
  googletag.enableServices();
  googletag.display('div-gpt-ad-top');
})</script>`
	taboolaSlot = `<div id="taboola-below-article"></div><script async src="https://feed.example/libtrc/courier/loader.js"></script>`
	autoAds     = `<script async src="https://ads.example/adsbygoogle.js?client=ca-` + ownAccount + `"></script>`
	banner      = `<a rel="sponsored" href="/click?to=https%3A%2F%2F` + Advertiser + `%2Foffer"><img src="/kayaks.png" width="320" height="100" alt="Sea kayaks"></a>`

	// Advertiser has a campaign on the site.
	Advertiser = "kayaks.example"
	// SellersSystem is a made-up exchange.
	SellersSystem = "exchange.example"
	// SellersPath is where the site serves that exchange's list.
	SellersPath = "sellers.json"
)

func adSenseSlot(account string) string {
	return `<ins class="adsbygoogle" style="display:block" data-ad-client="ca-` + account + `"></ins>` +
		`<script>(adsbygoogle = window.adsbygoogle || []).push({})</script>`
}

// sectionAds are honest. Science has none.
var sectionAds = map[string]string{
	"News": gptSlots + adSenseSlot(ownAccount), "Business": gptSlots + taboolaSlot, "Sport": gptSlots + banner,
	"Culture": autoAds, "Travel": adSenseSlot(ownAccount) + banner,
}

// plantProblems adds one of each thing that an audit should find, all under /deals/.
func (s *Site) plantProblems(rng *rand.Rand) {
	slot := adSenseSlot(ownAccount)
	plant := func(name, title string, paragraphs int, ads string) *article {
		a := s.add(rng, "/deals/"+name, title, paragraphs)
		a.ads = template.HTML(ads)
		return a
	}
	index := plant("", "Reader deals", 3, "")
	s.pages["/about/"].linkTo(index)
	expired := plant("expired", "This offer has ended", 1, slot)
	expired.status = http.StatusNotFound
	winner := plant("best-casinos", "The best casinos", 5, slot)
	index.linkTo(
		plant("top-10", "Ten things that you will not believe", 1, strings.Repeat(slot, 6)),
		plant("coupons", "Coupons", 5, `<div style="display:none">`+slot+`</div>`),
		plant("partner", "From our partner", 5, adSenseSlot("pub-6666666666666666")),
		plant("print", "Print edition", 5, `<meta name="robots" content="noindex">`+slot), expired, winner)
	for i := range 24 {
		supporter := plant(fmt.Sprint("casino-review-", i+1), fmt.Sprint("Casino review ", i+1), 5, "")
		supporter.bare, winner.bare = true, true
		winner.linkTo(supporter)
		supporter.linkTo(winner)
	}
	plant("slideshow", "Slideshow", 5, slot+slot) // only the sitemap and the placement report know it
}

func (s *Site) addFiles() {
	maps.Copy(s.files, map[string][2]string{
		"/style.css":       {"text/css", asset("style.css")},
		"/trending/ads.js": {"text/javascript", asset("trending.js")},
		"/events/app.js":   {"text/javascript", asset("events.js")},
		"/media-kit.pdf":   {"application/pdf", "%PDF-1.4\n%%EOF\n"},
		"/robots.txt":      {"text/plain", "User-agent: *\nDisallow: /account/\nSitemap: /sitemap.xml\n"},
		"/sitemap.xml":     {"application/xml", "<urlset><url><loc>/</loc></url><url><loc>/deals/slideshow</loc></url></urlset>"},
		"/ads.txt": {"text/plain", "OWNERDOMAIN=courier.example\ngoogle.com, " + ownAccount + ", DIRECT, f08c47fec0942fa0\n" +
			"exchange.example, 41, DIRECT\nexchange.example, 42, DIRECT\nexchange.example 43 RESELLER\n"},
		"/" + SellersPath: {"application/json", `{"sellers": [{"seller_id": 41, "seller_type": "PUBLISHER", "domain": "courier.example"},
			{"seller_id": "42", "seller_type": "INTERMEDIARY", "domain": "middleman.example"}]}`},
	})
}

// PlacementReport is the advertiser's export, as an ad platform would write it.
const PlacementReport = `Placement report
"December 1, 2026 - December 14, 2026"
Placement URL,Impr.,Cost
/sport/?utm_source=display,"48,200",$192.80
/travel/,"31,050",$124.20
/sport/page/4,"2,300",$9.20
/deals/top-10,"18,400",$55.20
/deals/slideshow,"96,700",$290.10
/deals/quiz,"12,900",$38.70
puzzles.example/daily,"7,600",$22.80
Total: Placements,"217,150",$733.00
`

// LayoutReport is [PlacementReport] with a row for the made-for-advertising section, which only a browser can judge.
var LayoutReport = strings.Replace(PlacementReport, `Total: Placements,"217,150",$733.00`,
	`/trending/harbour-stars-then-and-now,"70,400",$211.20`+"\n"+`Total: Placements,"287,550",$944.20`, 1)
