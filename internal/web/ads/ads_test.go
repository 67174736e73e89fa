package ads

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/web/htmlscan"
)

func find(t *testing.T, html, extra string) page.Ads {
	t.Helper()
	markers, err := NewMarkers(extra)
	testenv.Check(t, err)
	finder := markers.Finder("https://site.example/")
	htmlscan.Scan(html, htmlscan.Options{Watcher: finder})
	if ads := finder.Ads(); ads != nil {
		return *ads
	}
	return page.Ads{}
}

func brief(ads page.Ads) string {
	text := fmt.Sprint(ads.Networks, " ", ads.Slots)
	for _, account := range ads.Accounts {
		text += " " + account.ID
	}
	return text
}

func TestVendorsMarkup(t *testing.T) {
	for html, want := range map[string]string{
		`<script><!--
			googletag.defineSlot('/123/a', [[1,2],[3,4]], 'top'); googletag.defineSlot("/123/a", [1,2], "top");
			googletag.defineSlot('/123/b', [1,2], 'absent');
			// googletag.defineSlot('/999/old', [1,2], 'old');
		</script><div id=top></div><div id=old></div><div id=div-gpt-ad-1></div><!-- <div id=div-gpt-ad-2> -->`: "[gpt] 2 123",
		`<ins class="x adsbygoogle" data-ad-client="ca-pub-1" data-ad-host="ca-host-pub-2"></ins>`:                   "[adsense] 1 pub-1",
		`<script type=lazy data-src="//g.example/adsbygoogle.js?client=ca-pub-1&amp;host=ca-host-pub-2"></script>`:   "[adsense] 0 pub-1",
		`<amp-sticky-ad><amp-ad type=doubleclick data-slot="/456/x"></amp-ad></amp-sticky-ad>`:                       "[amp-ad] 1 456",
		`<script>apstag.init({adServer: 'googletag', pubID: '3030'}); pbjs.addAdUnits(u)</script>`:                   "[amazon prebid] 0 3030",
		`<div id=taboola-below></div><script>load('//t.example/libtrc/paper/loader.js')</script>`:                    "[taboola] 1 paper",
		`<div class=OUTBRAIN data-widget-id=A data-ob-template=paper></div>`:                                         "[outbrain] 1 paper",
		`<script src="//c.example/carbon.js?serve=CE1&placement=x"></script><div data-ea-publisher=docs></div>`:      "[carbon ethicalads] 2 CE1 docs",
		`<script>_bsa.init('default', 'CK1', 'placement:x')</script><div id=yandex_rtb_R-A-77-1></div>`:              "[buysellads yandex] 1 CK1 77",
		`<a rel="nofollow sponsored" href="/c?url=https%3A%2F%2Fshop.example%2F"><img src=a.png><img src=b.png></a>`: "[direct] 1 shop.example",
		`<div class="wide ad-slot"></div>`: "[unknown] 1",
		`<link rel=preconnect href="//g.example/tag/js/gpt.js"><style>.adsbygoogle{}</style><a href=/advertise class=advertise>Advertise</a>
		<pre>&lt;ins class="adsbygoogle"&gt; googletag.defineSlot('/123/a')</pre><script type="application/ld+json">"/gpt.js"</script>
		<a rel=sponsored href=//forum.example>Forum software</a><h2 id=taboola-review>x</h2><script src=/carbon.js></script>
<script>fetch("/gpt.json", "/prebidding.js"); /* googletag.defineSlot("/123/a") */</script><a href=//darwin1.com/></a><div class=advert></div>`: "[] 0",
	} {
		if got := brief(find(t, html, "")); got != want {
			t.Errorf("%s\n gave %s, want %s", html, got, want)
		}
	}
}

func TestHiddenSlots(t *testing.T) {
	if ads := find(t, `<p style="display:none"><b id=div-gpt-ad-loop></b><p><b id=div-gpt-ad-2></b>`, ""); len(ads.Hidden) != 1 {
		t.Errorf("%+v", ads)
	}
	ads := find(t, `<div style="color:red; DISPLAY: none"><div></div><div id=div-gpt-ad-1></div></div><div id=div-gpt-ad-2 style="opacity:0.5"></div>
		<ins class=adsbygoogle style="left:-9999px"></ins><div id=div-gpt-ad-3 style="width:1px;height:1px"></div>
		<div id=x style="display:none"></div><script>googletag.defineOutOfPageSlot('/123/x', 'x')</script>two words`, "")
	if want := []string{"div-gpt-ad-1: DISPLAY: none", "adsense: left:-9999px"}; !slices.Equal(ads.Hidden, want) || ads.Slots != 5 || ads.Words != 2 {
		t.Errorf("%+v", ads)
	}
}

func TestMarkersCanBeExtended(t *testing.T) {
	const extra = `[{network: house, in: class, has: promo, match: 'data-zone="(?P<account>\d+)', slot: true}]`
	if got := brief(find(t, `<div class=promo data-zone=7></div>`, extra)); got != "[house] 1 7" {
		t.Errorf("found %s", got)
	}
	for extra, want := range map[string]string{
		"- {network: a}": "needs", "- {network: a, in: x, has: y}": "unknown", "- {netwrk: a}": "netwrk", "- {network: a, in: id, has: y, match: (}": "number 1",
	} {
		if _, err := NewMarkers(extra); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v", extra, err)
		}
	}
}

func TestClickTrackers(t *testing.T) {
	markers, err := NewMarkers("")
	testenv.Check(t, err)
	for path, want := range map[string]string{
		"/click?u=https%3A%2F%2Ft.example%2F%3Fr%3Dhttps%253A%252F%252FShop.example%252F": "[site.example t.example shop.example] true",
		"/go?id=aHR0cHM6Ly9zaG9wLmV4YW1wbGUv":                                             "[site.example shop.example] true",
		"/out/?url=shop.example/x":                                                        "[site.example shop.example] true",
		"/docs/go/install?from=https://x.example/":                                        "[site.example x.example] false",
		"/c?u=https%3A%2F%2Fshop.example%2Fa&x=100%":                                      "[site.example shop.example] false",
		"/adclick?id=3":                    "[site.example] true",
		"/go?to=https://www.site.example/": "[site.example www.site.example] false",
		"/go/tutorial?url=intro.html":      "[site.example] false",
	} {
		if url := "https://site.example" + path; fmt.Sprint(Destinations(url), markers.IsPaid(url)) != want {
			t.Errorf("%s: %v %v", path, Destinations(url), markers.IsPaid(url))
		}
	}
}

// score tallies found items against labelled ones.
type score struct{ hits, found, labelled int }

func (s *score) add(t *testing.T, file string, found, labelled []string) {
	s.found, s.labelled = s.found+len(found), s.labelled+len(labelled)
	for _, item := range slices.Concat(found, labelled) {
		if !slices.Contains(found, item) || !slices.Contains(labelled, item) {
			t.Logf("%s: %s found %v", file, item, slices.Contains(found, item))
		}
	}
	s.hits += len(slices.DeleteFunc(found, func(item string) bool { return !slices.Contains(labelled, item) }))
}

// The pages' labels are model-labelled.
func TestPublicPages(t *testing.T) {
	data, err := os.ReadFile(testenv.Data(t, "ads/labels.tsv"))
	testenv.Check(t, err)
	var rows [][]string
	for line := range strings.Lines(string(data)) {
		rows = append(rows, strings.Split(line, "\t"))
	}
	listed := strings.Fields("gpt gam doubleclick-legacy adsense amp-ad prebid amazon taboola outbrain medianet ezoic mediavine raptive " +
		"carbon ethicalads buysellads yandex direct affiliate")
	unlisted := func(item string) bool { name, _, _ := strings.Cut(item, ":"); return !slices.Contains(listed, name) }
	asAffiliate := strings.NewReplacer("skimlinks", "affiliate", "amazon-associates", "affiliate")
	testenv.FoundCases(t, len(rows)-1, 32)
	var networks, accounts score
	for _, row := range rows[1:] {
		html, err := os.ReadFile(testenv.Data(t, "ads/"+row[0]))
		testenv.Check(t, err)
		ads := find(t, string(html), "")
		if ads.Present() != (row[2] == "yes") {
			t.Errorf("%s: found %v", row[0], ads.Networks)
		}
		networks.add(t, row[0], slices.DeleteFunc(ads.Networks, unlisted), slices.DeleteFunc(strings.Split(asAffiliate.Replace(row[1]), ","), unlisted))
		var ids, labelled []string
		for _, account := range ads.Accounts {
			ids = append(ids, account.ID)
		}
		for _, item := range slices.DeleteFunc(strings.Split(asAffiliate.Replace(row[3]), ","), unlisted) {
			labelled = append(labelled, item[strings.Index(item, ":")+1:])
		}
		accounts.add(t, row[0], ids, labelled)
	}
	for name, s := range map[string]score{"networks": networks, "accounts": accounts} {
		if t.Logf("%s: %+v", name, s); 10*s.hits < 9*max(s.found, s.labelled) {
			t.Errorf("%s are under 90%% in precision or recall", name)
		}
	}
}

func TestFurtherNetworksAndGenericSigns(t *testing.T) {
	for html, want := range map[string]string{
		`<div id=a><script>googletag.cmd.push(() => googletag.display('a'))</script></div>`:     "[gpt] 1",
		`<script>pbjs.que.push(go)</script>`:                                                    "[prebid] 0",
		`<ins data-revive-zoneid=4></ins><script src=/srv/www/delivery/asyncjs.php></script>`:   "[revive] 1",
		`<div id=atatags-9-b></div><script>__ATA.cmd.push(f)</script>`:                          "[wordads] 1",
		`<div id=sky></div><script>SDG.Publisher.registerSlot('sky', 'sky').load()</script>`:    "[stroeer] 1",
		`<div class=adWrapper><div class=ad id=mrec></div></div><aside id=ad_300x250></aside>`:  "[unknown] 2",
		`<div class=ads-top>Advertisement</div><div class=ad-box></div><ins class=adsbygoogle>`: "[adsense] 1",
		`<script src=/js/track/outbrain.js></script><script src=/chat/gpt.js></script>`:         "[] 0",
		`<div class=ad-container><a href=/item/7>A red bicycle, hardly used, with a basket and new tyres, to collect in town</a></div>
		<div class="has-ads no-ad-banner"></div><div id=leaderboard></div><div class=head-container></div><div id=ad-hoc-area></div>`: "[] 0",
	} {
		if got := brief(find(t, html, "")); got != want {
			t.Errorf("%s\n gave %s, want %s", html, got, want)
		}
	}
}

func TestWordsAreCountedInAnyScript(t *testing.T) {
	for text, want := range map[string]int{
		"one&nbsp;two &#116;hree": 3, "&#x4ECA;&#x65E5;&#x306F;&#x6674;": 2, "今日は晴れです。": 4, "สวัสดีครับทุกคน": 3,
		"раз два": 2, "<a name=top>one two": 2, "<a href=/x>a link</a>": 0,
	} {
		if got := find(t, "<ins class=adsbygoogle></ins>"+text, "").Words; got != want {
			t.Errorf("%s: %d words, want %d", text, got, want)
		}
	}
}

func TestContentThatComesByScriptIsNoticed(t *testing.T) {
	story := strings.Repeat("The harbour was closed all day because of the storm that came in from the west. ", 10)
	for html, want := range map[string]bool{
		`<div id=root></div><script src=/app.js></script>`:                             true,
		`<script id=__NEXT_DATA__ type=application/json>{}</script>`:                   true,
		`<script>show("` + story + `")</script>`:                                       true,
		`<script>fetch('/s.json').then(r => body.innerHTML = r)</script>`:              true,
		`<body class="attachment single"><img src=/photo.jpg>`:                         true,
		`<video src=/film.mp4></video>`:                                                true,
		`<main><p>Next slide</p></main><script>var a = 1; track("page view")</script>`: false,
	} {
		if got := find(t, "<ins class=adsbygoogle></ins>"+html, "").HasUnseenContent; got != want {
			t.Errorf("%.70s: %v", html, got)
		}
	}
	if ads := find(t, `<div style="display:none"><ins class=adsbygoogle></ins><p>`+story+`</div>`, ""); ads.Hidden != nil {
		t.Errorf("a page that is hidden whole has hidden slots: %v", ads.Hidden)
	}
}

// These pages were at hand while their markers were written. Their labels are model-labelled.
func TestPublicPagesOfFurtherNetworks(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(testenv.Data(t, "ads/missed"), "*.html"))
	testenv.Check(t, err)
	testenv.FoundCases(t, len(files), 31)
	found := 0
	for _, file := range files {
		html, err := os.ReadFile(file)
		testenv.Check(t, err)
		ads := find(t, string(html), "")
		if ads.Present() {
			found++
		}
		t.Log(filepath.Base(file), brief(ads))
	}
	if t.Logf("%d of %d", found, len(files)); found < 28 {
		t.Error("too few were found")
	}
}
