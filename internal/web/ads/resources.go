package ads

import (
	"cmp"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/htmlscan"
	"github.com/siterank/siterank/internal/web/weburl"
)

func (f *Finder) link(t *htmlscan.Token) {
	f.href = t.Get("href")
	f.paid = len(t.Attributes) > 1 && htmlscan.HasWord(t.Get("rel"), "sponsored")
	f.inLink = t.Name == "a" && f.href != "" // An old page may open <a name=…> and never close it.
	if strings.HasPrefix(f.href, "//") || strings.IndexByte(f.href, ':') >= 0 {
		f.search(&f.markers.links, f.href, false)
	}
}

var directSale = &marker{Network: "direct", Slot: true}

// resource looks at src, and at the attributes in which lazy loaders and consent tools park it.
func (f *Finder) resource(t *htmlscan.Token) {
	isImage := strings.HasSuffix(t.Name, "img")
	if isImage && f.inLink && f.paid {
		f.paid = false // one slot, however many images
		f.found(directSale, "")
		if url, ok := weburl.NewBase(f.url).Resolve(f.href); ok {
			if hosts := Destinations(url); hosts[len(hosts)-1] != weburl.Hostname(f.url) {
				f.addAccount(directSale, "", hosts[len(hosts)-1])
			}
		}
	}
	var previous string
	for _, a := range t.Attributes {
		if ref := a.Value(); strings.HasSuffix(a.Name, "src") && ref != previous && (t.Name == "script" || strings.Contains(ref, "//")) {
			f.search(&f.markers.urls, ref, false)
			f.embed(t, ref)
			previous = ref
		}
	}
}

func (f *Finder) embed(t *htmlscan.Token, ref string) {
	if !strings.Contains(ref, "//") || len(f.ads.Embeds) >= mostListed {
		return
	}
	url, ok := weburl.NewBase(f.url).Resolve(ref)
	if !ok {
		return
	}
	kind := cmp.Or(map[string]string{"script": "script", "iframe": "frame", "amp-pixel": "pixel"}[t.Name], "banner")
	if width := t.Get("width"); kind == "banner" && (width == "1" || width == "0") {
		kind = "pixel"
	}
	hosts := strings.Join(Destinations(url), " ")
	if f.embeds == nil {
		f.embeds = map[string]bool{}
	}
	if !f.embeds[kind+hosts] && hosts != weburl.Hostname(f.url) {
		f.embeds[kind+hosts], f.ads.Embeds = true, append(f.ads.Embeds, page.Embed{Kind: kind, URL: strings.Clone(url)})
	}
}
