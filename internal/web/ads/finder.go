package ads

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/net/html"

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

	slots  []slot
	filled map[string]bool // the ids that scripts name, and whether as out of page
	cover  cover
	house  containers
	unseen unseen
	*notes
	textBytes int // in links too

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

// notes are what a finder needs only if the page turns out to have ads. Their room is used again.
type notes struct {
	passages []passage
	ids      []slot // Every element with an id is here, as a script may name it later.
}

var spareNotes = sync.Pool{New: func() any { return new(notes) }}

func (n *notes) release() {
	clear(n.passages)
	clear(n.ids)
	n.passages, n.ids = n.passages[:0], n.ids[:0]
	spareNotes.Put(n)
}

// Finder returns a finder for the page at a URL.
func (m *Markers) Finder(url string) *Finder {
	room, _ := spareNotes.Get().(*notes)
	return &Finder{markers: m, url: url, notes: room}
}

// See takes the page's next token.
func (f *Finder) See(t *htmlscan.Token) {
	switch {
	case t.Kind == htmlscan.StartTag:
		f.element(t)
	case t.Kind == htmlscan.EndTag:
		f.endTag(t.Name)
	case t.Name == "script":
		f.script(t.Raw)
	case t.Name == "":
		f.text(t)
	}
}

func (f *Finder) endTag(name string) {
	f.cover.leave(name)
	f.unseen.endTag()
	if name == "a" {
		f.inLink = false
	} else if isContainer(name) {
		f.house.leave(f.textBytes)
	}
}

func (f *Finder) script(code string) {
	f.unseen.scripts = append(f.unseen.scripts, code)
	if strings.HasPrefix(code, "self.__next_f") { // It holds the page's own text, and the addresses of its loaders.
		f.search(&f.markers.urls, code, false)
	} else if f.runsNow {
		f.search(&f.markers.scripts, code, true)
	}
}

func (f *Finder) text(t *htmlscan.Token) {
	length := len(strings.TrimSpace(t.Raw))
	if length == 0 {
		return
	}
	f.textBytes += length
	f.unseen.text(t.Raw)
	if f.inLink {
		return
	}
	if len(f.passages) == cap(f.passages) {
		f.passages = slices.Grow(f.passages, len(f.passages)) // append alone grows a long list in small steps.
	}
	f.passages = append(f.passages, passage{raw: t.Raw, isHidden: f.cover.depth > 0})
}

// passage is a run of text outside links. Its words are counted only if the page turns out to have ads.
type passage struct {
	raw      string
	isHidden bool
}

func (f *Finder) element(t *htmlscan.Token) {
	var here slot
	var style, class string
	f.tryNames(t, &here, &f.markers.tags, t.Name, true)
	for _, a := range t.Attributes {
		switch a.Name {
		case "id":
			here.id = a.Raw
			f.tryNames(t, &here, &f.markers.ids, a.Raw, false)
		case "class":
			class = a.Raw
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
	f.unseen.element(t, here.id)
	if isContainer(t.Name) {
		f.house.enter(t, here.id, class, f.textBytes)
	}
	here.hiddenBy = f.cover.enter(t, style)
	if here.network != "" {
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

// addMatched adds the account in a marker's match, if there is one.
func (f *Finder) addMatched(m *marker, text string, match []int) {
	f.addAccount(m, strings.Clone(group(m, "system", text, match)), group(m, "account", text, match))
}

// addAccount takes the marker's own system if none is given.
func (f *Finder) addAccount(m *marker, system, id string) {
	account := page.Account{Network: m.Network, System: cmp.Or(system, m.System, m.Network), ID: strings.Clone(id), Seller: m.Seller}
	if id != "" && len(f.ads.Accounts) < mostListed &&
		!slices.ContainsFunc(f.ads.Accounts, func(a page.Account) bool { return a.System == account.System && a.ID == id }) {
		f.ads.Accounts = append(f.ads.Accounts, account)
	}
}

// Ads returns what was found, or nil. That ends the finder's use.
func (f *Finder) Ads() *page.Ads {
	defer f.release()
	f.countSlots()
	if len(f.ads.Networks) > 1 {
		f.ads.Networks = slices.DeleteFunc(f.ads.Networks, func(network string) bool { return network == unknownNetwork })
	}
	slices.Sort(f.ads.Networks)
	if f.ads.Present() {
		f.judgeText()
	} else if len(f.ads.Embeds) == 0 {
		return nil
	}
	found := f.ads // A copy lets the page's body be freed.
	return &found
}

func (f *Finder) countSlots() {
	for i := 0; i < len(f.ids) && len(f.filled) > 0; i++ {
		if _, named := f.filled[f.ids[i].id]; named {
			f.slots = append(f.slots, f.ids[i])
		}
	}
	isHouse := func(s slot) bool {
		_, named := f.filled[s.id]
		return s.network == unknownNetwork && !named
	}
	// Beside a network's slots, the site's own containers are mostly their wrappers.
	if slices.ContainsFunc(f.slots, func(s slot) bool { return !isHouse(s) }) {
		f.slots = slices.DeleteFunc(f.slots, isHouse)
	} else if f.house.count > len(f.slots) {
		f.ads.Guessed = f.house.count - len(f.slots)
		f.addNetwork(unknownNetwork)
	}
	f.ads.Slots = len(f.slots) + f.ads.Guessed
}

// judgeText counts the words, and lists the hidden slots unless the text is hidden with them.
func (f *Finder) judgeText() {
	const plenty = 1000 // With this many words no page is thin, whatever else it has.
	var all, hidden wordCount
	for _, p := range f.passages {
		count := countWords(html.UnescapeString(p.raw))
		all += count
		if p.isHidden {
			hidden += count
		}
	}
	f.ads.Words = all.words()
	f.ads.HasUnseenContent = f.ads.Slots > 0 && f.ads.Words < plenty && f.unseen.isLikely()
	if hidden.words() > 20 && hidden > all*3/4 { // A script will show the whole page.
		return
	}
	for _, s := range f.slots {
		mayHide := f.filled[s.id] || outOfPage.MatchString(s.id) || s.network == unknownNetwork
		if s.hiddenBy != "" && !mayHide && len(f.ads.Hidden) < mostListed {
			f.ads.Hidden = append(f.ads.Hidden, cmp.Or(s.id, s.network)+": "+s.hiddenBy)
		}
	}
}
