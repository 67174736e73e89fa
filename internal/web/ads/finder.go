package ads

import (
	"cmp"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/htmlscan"
)

const (
	unknownNetwork = "unknown"
	mostListed     = 200 // accounts, hidden slots or embeds of one page
)

// Finder collects one page's ads from its tokens.
type Finder struct {
	markers *Markers
	url     string
	ads     page.Ads

	slots   []slot
	filled  map[string]bool // the ids that scripts name, and whether as out of page
	ids     []slot          // every element with an id: a script may name it later
	cover   cover
	embeds  map[string]bool
	href    string // of the open link
	paid    bool
	inLink  bool
	runsNow bool // the open script is code, not data
}

// slot is an element that may hold an ad.
type slot struct {
	id, network string
	hiddenBy    string
}

// Finder returns a finder for the page at a URL.
func (m *Markers) Finder(url string) *Finder { return &Finder{markers: m, url: url} }

// See takes the page's next token.
func (f *Finder) See(t *htmlscan.Token) {
	switch {
	case t.Kind == htmlscan.StartTag:
		f.element(t)
	case t.Kind == htmlscan.EndTag:
		if f.cover.leave(t.Name); t.Name == "a" {
			f.inLink = false
		}
	case t.Name == "script" && strings.HasPrefix(t.Raw, "self.__next_f"): // a page's own text, and the addresses of its loaders
		f.search(f.markers.urls, t.Raw, false)
	case t.Name == "script" && f.runsNow:
		f.search(f.markers.scripts, t.Raw, true)
	case t.Name == "" && !f.inLink:
		f.ads.Words += countWords(t.Raw)
	}
}

func (f *Finder) element(t *htmlscan.Token) {
	var here slot
	var style string
	f.tryNames(t, &here, &f.markers.tags, t.Name, true)
	for _, a := range t.Attributes {
		switch a.Name {
		case "id":
			here.id = a.Raw
			f.tryNames(t, &here, &f.markers.ids, a.Raw, false)
		case "class":
			for i := range len(a.Raw) {
				if i == 0 || a.Raw[i-1] <= ' ' {
					f.tryNames(t, &here, &f.markers.classes, a.Raw[i:], false)
				}
			}
		case "style":
			style = a.Raw
		default:
			f.tryNames(t, &here, &f.markers.attributes, a.Name, true)
		}
	}
	if here.hiddenBy = f.cover.enter(t, style); here.network != "" {
		f.slots = append(f.slots, here)
	} else if here.id != "" && t.Name != "a" {
		f.ids = append(f.ids, here)
	}
	switch t.Name {
	case "a", "area":
		f.link(t)
	case "script", "iframe", "img", "amp-img", "amp-pixel":
		f.runsNow = t.Name == "script" && !strings.Contains(strings.ToLower(t.Get("type")), "json")
		f.resource(t)
	}
}

func (f *Finder) found(m *marker, elementID string) {
	switch f.addNetwork(m.Network); {
	case elementID != "":
		if f.filled == nil {
			f.filled = map[string]bool{}
		}
		f.filled[elementID] = f.filled[elementID] || m.OutOfPage
	case m.Slot && !m.OutOfPage:
		f.slots = append(f.slots, slot{network: m.Network, hiddenBy: f.cover.style})
	}
}

func (f *Finder) addNetwork(network string) {
	if !slices.Contains(f.ads.Networks, network) {
		f.ads.Networks = append(f.ads.Networks, network)
	}
}

func (f *Finder) addAccount(m *marker, id string) {
	account := page.Account{Network: m.Network, System: cmp.Or(m.System, m.Network), ID: strings.Clone(id), Seller: m.Seller}
	if id != "" && len(f.ads.Accounts) < mostListed &&
		!slices.ContainsFunc(f.ads.Accounts, func(a page.Account) bool { return a.System == account.System && a.ID == id }) {
		f.ads.Accounts = append(f.ads.Accounts, account)
	}
}

// Ads returns what was found, or nil.
func (f *Finder) Ads() *page.Ads {
	for i := 0; i < len(f.ids) && len(f.filled) > 0; i++ {
		if _, named := f.filled[f.ids[i].id]; named {
			f.slots = append(f.slots, f.ids[i])
		}
	}
	isHouse := func(s slot) bool { _, named := f.filled[s.id]; return s.network == unknownNetwork && !named }
	if slices.ContainsFunc(f.slots, func(s slot) bool { return !isHouse(s) }) { // those are then mostly wrappers
		f.slots = slices.DeleteFunc(f.slots, isHouse)
	}
	if len(f.ads.Networks) > 1 {
		f.ads.Networks = slices.DeleteFunc(f.ads.Networks, func(network string) bool { return network == unknownNetwork })
	}
	f.ads.Slots = len(f.slots)
	for _, s := range f.slots {
		if s.hiddenBy != "" && !f.filled[s.id] && !outOfPage.MatchString(s.id) && s.network != unknownNetwork && len(f.ads.Hidden) < mostListed {
			f.ads.Hidden = append(f.ads.Hidden, cmp.Or(s.id, s.network)+": "+s.hiddenBy)
		}
	}
	if slices.Sort(f.ads.Networks); !f.ads.Present() && len(f.ads.Embeds) == 0 {
		return nil
	}
	found := f.ads // a copy, so that the page's body can be freed
	return &found
}
