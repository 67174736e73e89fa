package browser

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
)

// adPage has the loaders, and slot(id, sizes), which defines and displays a slot.
func adPage(body, script string) http.HandlerFunc {
	return HTML(`<!doctype html><meta name=viewport content="width=device-width"><body style="margin:0">` + body + `
<script>window.googletag = {cmd: []}; googletag.cmd.push(() => {
  const ads = googletag.pubads();
  const define = (id, sizes = [300, 250]) => googletag.defineSlot('/7700/' + id, sizes, id).addService(ads);
  const slot = (id, sizes) => { const made = define(id, sizes); googletag.display(id); return made };
  googletag.enableServices();
  ` + script + `
})</script><script async src="https://ads.example/tag/js/gpt.js"></script>`)
}

func text(height int) string {
	return fmt.Sprintf(`<p style="margin:0; height:%dpx">A story.</p>`, height)
}

// describe writes what a test needs to know of a view's slots.
func describe(v *page.View) string {
	var slots []string
	for _, s := range v.Slots {
		words := []string{s.ID}
		if s.Visible {
			words = append(words, fmt.Sprintf("%vx%v", s.Width, s.Height))
		} else {
			words = append(words, "hidden")
		}
		if s.Sticky {
			words = append(words, "sticky")
		}
		if s.Covers != "" {
			words = append(words, "on", s.Covers)
		}
		if s.RefreshSeconds != nil {
			words = append(words, fmt.Sprintf("%.0fs", *s.RefreshSeconds))
		}
		slots = append(slots, strings.Join(words, " "))
	}
	return strings.Join(slots, ", ")
}

func TestDensityCountsTheMainContentOnly(t *testing.T) {
	t.Parallel()
	site := Serve(t, Routes{"/": adPage(
		`<header><div id=head></div></header><main style="max-width:700px">`+text(750)+`<div id=a></div>`+text(750)+`<div id=b></div></main>
<aside style="position:absolute; top:100px; left:900px"><div id=rail></div></aside>
<div id=below></div><footer><div id=foot></div></footer><div id=anchor style="position:fixed; bottom:0; left:0"></div>`,
		`slot('head', [320, 50]); slot('a', [[300, 600], [1, 1], [300, 250]]); slot('b'); slot('below'); slot('foot'); slot('anchor', [320, 100]);
define('rail').defineSizeMapping(googletag.sizeMapping().addSize([0, 0], []).addSize([1000, 0], [300, 600]).build());
googletag.display('rail');
googletag.noSuchCall().norThis(); ads.setFutureOption(1).setTargeting('a', 'b');`)})
	got := newRig(t).Measure(t.Context(), site.URL+"/")
	if got.Problem != "" {
		t.Fatal(got.Problem)
	}
	// The content is 2,000 pixels high, with two ads of 250 in it and a sticky one of 100. At its largest, the first is 600.
	for _, v := range []*page.View{got.Mobile, got.Desktop} {
		if v.Density != 0.3 || v.DensityMax != rounded(950.0/2350) || v.Content.Y != 50 || v.Content.Height != 2000 || len(v.Picture.JPEG) == 0 {
			t.Errorf("density %v to %v of %+v", v.Density, v.DensityMax, v.Content)
		}
	}
	if want := (page.Box{X: 56, Y: 800, Width: 300, Height: 250}); got.Mobile.Slots[1].Box != want || got.Mobile.AdsInView != 4 {
		t.Errorf("slot at %+v, %d in view", got.Mobile.Slots[1].Box, got.Mobile.AdsInView)
	}
	if len(got.Mobile.Slots) != 6 || len(got.Desktop.Slots) != 7 {
		t.Errorf("phone: %s; desktop: %s", describe(got.Mobile), describe(got.Desktop))
	}
}

func TestSlotsOnAPhone(t *testing.T) {
	t.Parallel()
	const unit = `<ins class=adsbygoogle data-ad-client=ca-pub-1 style="%s"></ins><script>(adsbygoogle = window.adsbygoogle || []).push({})</script>`
	r := newRig(t)
	for name, c := range map[string]struct{ body, script, want string }{
		"truly hidden": {
			`<div id=a style="display:none"></div><div id=b style="opacity:0"></div><div id=c style="position:absolute; left:-9999px"></div>
<div style="width:1px; height:1px; overflow:hidden"><div id=d></div></div><div id=e style="visibility:hidden"></div>`,
			`for (const id of 'abcde') slot(id)`,
			"a hidden, b hidden, c hidden, d hidden, e hidden",
		},
		"only seemingly hidden": {
			`<div id=a style="display:none"></div><div id=b style="display:none"></div><div id=c style="display:none"></div><div id=d></div>` + text(2000) +
				`<div id=e style="opacity:0; transition:opacity 9s"></div><div id=f style="display:none; position:fixed; bottom:0"></div>`,
			`const [a, e, f] = [...'aef'].map(id => document.getElementById(id));
ads.addEventListener('slotRenderEnded', event => { if (event.slot.getSlotElementId() === 'a') a.style.display = 'block' });
slot('a'); define('b'); googletag.defineOutOfPageSlot('/1/c', 'c'); googletag.display('c'); slot('d', [1, 1]); slot('e'); slot('f', [320, 50]);
new IntersectionObserver(([entry]) => { if (entry.isIntersecting) e.style.opacity = 1 }).observe(e);
addEventListener('scroll', () => { f.style.display = scrollY > 500 ? 'block' : 'none' });`,
			"a 300x250, e 300x250, f 320x50 sticky",
		},
		"stacked, and taking turns": {
			`<div style="display:grid"><div id=a style="grid-area:1/1"></div><div id=b style="grid-area:1/1"></div></div>
<div id=c></div><div id=d hidden></div><div id=e style="position:fixed; top:0; left:56px"></div>`,
			`for (const id of 'abcde') slot(id); setInterval(() => { c.hidden = !c.hidden; d.hidden = !d.hidden }, 7000)`,
			"a 300x250, b 300x250 on a, c 300x250, d 300x250, e 300x250 sticky",
		},
		"timers": {
			`<div id=a></div><div id=b></div><div id=c></div><div id=d></div><div id=e></div><div id=f></div>` + text(3000) + `<div id=g></div>`,
			`const [a, b, c, d, e, , g] = [...'abcdefg'].map(id => slot(id));
setInterval(() => ads.refresh([a]), 10000);
setInterval(() => ads.refresh([b]), 90000);
for (const delay of [500, 1500, 3000, 20000]) setTimeout(() => ads.refresh([c]), delay);
let last = Date.now();
(function frame() { if (new Date() - last >= 15000) { last = Date.now(); ads.refresh([d]) } requestAnimationFrame(frame) })();
setInterval(() => { googletag.destroySlots([ads.getSlots().find(s => s.getSlotElementId() === 'f')]); slot('f') }, 25000);
ads.addEventListener('impressionViewable', ({slot}) => { if (slot === e || slot === g) setTimeout(() => ads.refresh([slot]), 30000) });`,
			"a 300x250 10s, b 300x250 90s, c 300x250, d 300x250 15s, e 300x250 31s, f 300x250 25s, g 300x250 31s",
		},
		"lazy": {
			text(6000) + `<div id=a></div><div id=b hidden></div>` + text(3000) + `<div id=c></div><div id=d></div>`,
			`googletag.setConfig({lazyLoad: {fetchMarginPercent: 50}}); slot('a'); slot('b');
new IntersectionObserver(([entry], self) => { if (entry.isIntersecting) { self.disconnect(); slot('c') } }).observe(c);
setTimeout(() => slot('d'), 3000)`,
			"a 300x250, d 300x250, c 300x250",
		},
		"an app that scrolls inside itself": {
			`<div style="position:fixed; inset:0; overflow:auto"><main>` + text(3000) + `<div id=a></div></main></div>`,
			`ads.enableLazyLoad({fetchMarginPercent: 0}); slot('a')`,
			"a 300x250",
		},
		"after Amazon's bids": {
			`<div id=a></div><script>apstag = {_Q: [], init() { this._Q.push(['i', arguments]) }, fetchBids() { this._Q.push(['f', arguments]) }}</script>
<script async src="https://ads.example/aax2/apstag.js"></script>`,
			`ads.disableInitialLoad(); slot('a'); apstag.fetchBids({}, () => { apstag.setDisplayBids(); ads.refresh() })`,
			"a 300x250",
		},
		"AdSense": {
			`<script async src="https://ads.example/pagead/js/adsbygoogle.js"></script>` + fmt.Sprintf(unit, "display:inline-block; width:336px; height:280px") +
				fmt.Sprintf(unit, "display:block") + fmt.Sprintf(unit, "display:none; height:90px") +
				`<div hidden>` + fmt.Sprintf(unit, "display:block; width:300px; height:250px") + fmt.Sprintf(unit, "display:block") + `</div>`,
			``,
			"adsbygoogle-1 336x280, adsbygoogle-2 412x50, adsbygoogle-4 hidden",
		},
		"put off until the reader moves": {
			`<div id=a></div><ins class=adsbygoogle style="display:block; height:90px"></ins>`,
			`addEventListener('mousemove', () => slot('a'), {once: true})`,
			"a 300x250, adsbygoogle-1 412x90",
		},
		"AdSense without a push": {`<ins class=adsbygoogle style="display:block; height:90px"></ins>`, ``, "adsbygoogle-1 412x90"},
		"the site's own": {
			`<div class=ad-slot id=own><iframe id=frame src=/zone width=300 height=250 style="border:0"></iframe></div>
<a rel=sponsored href=/offer><img src=/offer.png width=320 height=100></a>`,
			`setInterval(() => { frame.src = '/zone?' + Math.random() }, 8000)`,
			"own 300x250 8s, slot-2 320x100",
		},
	} {
		site := Serve(t, Routes{"/": adPage(text(100)+c.body, c.script)})
		got, err := r.measureOn(t.Context(), phone, site.URL+"/")
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if describe(got.view) != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, describe(got.view), c.want)
		}
	}
}

func TestAPageThatCannotBeMeasuredSaysSo(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for want, handler := range map[string]http.HandlerFunc{
		"":                                   HTML(`<p>A story without ads.`),
		"the scripts of mediavine":           HTML(`<p>A story<div class=ad-slot style="height:250px"></div><script src="https://cdn.example/x?//scripts.mediavine.com/tags/a.js"></script>`),
		"auto ads":                           HTML(`<p>A story<script src="https://ads.example/adsbygoogle.js?client=ca-pub-1"></script>`),
		"asked for no ad":                    adPage(`<p>A story<div id=a></div>`, `ads.disableInitialLoad(); slot('a')`),
		"scripts from tags.example were not": HTML(`<p>A story<script src="https://tags.example/all.js"></script>`),
		"styles come from cdn.example":       adPage(`<link rel=stylesheet href="https://cdn.example/site.css"><p>A story<div id=a></div>`, `slot('a')`),
		"it shows nothing":                   adPage(`<body style="opacity:0" hidden><p>A story<div id=a></div>`, `slot('a')`),
		"the tags of gpt":                    HTML(`<p>A story<div id=div-gpt-ad-1></div>`),
		"it answers 403":                     Status(http.StatusForbidden),
	} {
		got := r.Measure(t.Context(), Serve(t, Routes{"/": handler}).URL+"/")
		if !strings.Contains(got.Problem, want) || (want == "") != (got.Mobile != nil) {
			t.Errorf("want %q, got %+v", want, got)
		}
	}
}

func TestPrebidHoldsItsAuctions(t *testing.T) {
	t.Parallel()
	site := Serve(t, Routes{"/": HTML(PrebidPage), "/prebid.js": PrebidScript(testenv.Npm(t))})
	r := newRig(t)
	got := r.Measure(t.Context(), site.URL+"/")
	if got.Problem != "" {
		t.Fatal(got.Problem)
	}
	if slots := describe(got.Mobile); slots != "top 300x250 20s, low 300x250 20s" {
		t.Errorf("slots: %s", slots)
	}
	var sellers []string
	for _, account := range got.Ads.Accounts {
		if account.Seller {
			sellers = append(sellers, account.System+" "+account.ID)
		}
	}
	if slices.Sort(sellers); !slices.Equal(sellers, []string{"exchange.example 77", "pubmatic.com 156001", "rubiconproject.com 1001"}) {
		t.Errorf("sellers: %q", sellers)
	}
	if !slices.ContainsFunc(r.Refused(), func(entry page.Refused) bool { return strings.HasSuffix(entry.Host, "rubiconproject.com") }) {
		t.Errorf("no bid was refused: %v", r.Refused())
	}
}
