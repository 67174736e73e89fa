package layers

import (
	"slices"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Twins says which pages are only other addresses of a page. A page is a twin if
// its canonical URL leads to another page of the crawl that is not broken. A
// chain of twins folds into its end, and a loop folds nothing.
type Twins struct {
	// Original has an entry for each page: the page that it folds into, or else itself.
	Original []int32
	// AllNameHome is set if pages that differ all give the start page as their
	// canonical URL. That is a fault in the site's template, and they are not folded.
	AllNameHome bool
}

// FindTwins finds a site's twins as the reader model does.
func FindTwins(site *page.Site) *Twins {
	if !slices.ContainsFunc(site.Pages, func(p *page.Page) bool { return p.Canonical != "" && p.Canonical != p.URL }) {
		twins := &Twins{Original: make([]int32, len(site.Pages))}
		for number := range twins.Original {
			twins.Original[number] = int32(number)
		}
		return twins
	}
	return Model{Reader: true}.placePages(site).twins.result()
}

// folding decides on each page's original while the pages arrive. Until it has,
// the links to the page wait, as those to a redirect do.
type folding struct {
	pages []foldable
	// isOver is set once no more pages come, so that a canonical URL which is still unknown is broken.
	isOver bool

	home        homeVerdict
	homeLooks   pageLooks
	soundPages  int
	namingHome  []int32
	looksNaming map[pageLooks]bool
}

type foldable struct {
	target *target
	// canonical is nil if the page names no other.
	canonical           *target
	isContent, isBroken bool
	leadsToLoop         bool
}

type homeVerdict int

const (
	undecided homeVerdict = iota
	homeHasTwins
	allNameHome
)

// pageLooks tells pages apart well enough to see whether they are one.
type pageLooks struct {
	title     string
	kilobytes int64
}

func newFolding() *folding { return &folding{looksNaming: map[pageLooks]bool{}} }

func (f *folding) result() *Twins {
	twins := &Twins{Original: make([]int32, len(f.pages)), AllNameHome: f.home == allNameHome}
	for number, p := range f.pages {
		twins.Original[number] = p.target.page
		if p.target.page < 0 {
			twins.Original[number] = int32(number)
		}
	}
	return twins
}

func (b *Builder) addToFolding(p *page.Page, own *target) {
	f, number := b.twins, own.own
	added := foldable{target: own, isContent: p.Kind == page.KindContent, isBroken: p.Broken() || p.Soft404}
	// A canonical URL on another site will never be a page, and need not be waited for.
	if p.Canonical != "" && p.Canonical != p.URL && !added.isBroken && weburl.SiteOf(b.names[0], true).Holds(p.Canonical) {
		added.canonical = b.target(p.Canonical)
	}
	f.pages = append(f.pages, added)
	b.watchHome(p, added)
	b.fold(number)
	b.wake(own) // Pages may have waited to learn that it exists.
}

// watchHome gathers the evidence on whether the site names its start page everywhere.
func (b *Builder) watchHome(p *page.Page, added foldable) {
	// Either count of pages is enough to decide before the crawl ends.
	const enoughAlike, enoughPages = 20, 200
	f, looks := b.twins, pageLooks{p.Title, p.Size >> 10}
	switch {
	case len(f.pages) == 1:
		f.homeLooks = looks
		return
	case f.home != undecided || added.isBroken || !p.IsHTML():
		return
	}
	f.soundPages++
	if added.canonical != nil && added.canonical.end().own == 0 {
		f.namingHome = append(f.namingHome, added.target.own)
		if looks != f.homeLooks {
			f.looksNaming[looks] = true
		}
	}
	if len(f.looksNaming) >= enoughAlike && f.nearlyAllNameHome() || f.soundPages >= enoughPages {
		b.decideOnHome()
	}
}

func (f *folding) nearlyAllNameHome() bool { return 10*len(f.namingHome) >= 9*f.soundPages }

func (b *Builder) decideOnHome() {
	f := b.twins
	f.home = homeHasTwins
	if len(f.looksNaming) >= 2 && f.nearlyAllNameHome() {
		f.home = allNameHome
	}
	for number := range f.pages {
		b.fold(int32(number))
	}
}

func (b *Builder) foldTheRest() {
	b.twins.isOver = true
	if b.twins.home == undecided {
		b.decideOnHome()
	}
	for number := range b.twins.pages {
		b.fold(int32(number))
	}
}

// fold gives a page its original, if that can be told yet.
func (b *Builder) fold(number int32) {
	p := &b.twins.pages[number]
	if p.target.page != unfetched {
		return
	}
	original, isKnown := b.originalOf(number)
	if !isKnown {
		return
	}
	if number == 0 || p.isContent && original == number {
		b.block.Teleports = append(b.block.Teleports, original)
	}
	b.resolve(p.target, original)
}

// originalOf follows a page's canonical URLs to their end. If it has to wait for one, the page is woken later.
func (b *Builder) originalOf(number int32) (original int32, isKnown bool) {
	f := b.twins
	var seen map[int32]bool
	for at := number; ; {
		if f.pages[at].canonical == nil {
			return at, true
		}
		next := f.pages[at].canonical.end()
		switch {
		case next.isOpen() && !f.isOver:
			waiting := b.waitersOf(next)
			waiting.twins = append(waiting.twins, number)
			return 0, false
		case next.own == unfetched || next.own == at || f.pages[next.own].isBroken:
			return at, true
		case next.own == 0 && f.home == undecided:
			return 0, false
		case next.own == 0 && f.home == allNameHome:
			return at, true
		case seen[next.own] || f.pages[next.own].leadsToLoop:
			f.pages[number].leadsToLoop = true
			return number, true
		case next.page != unfetched:
			return next.page, true
		}
		if seen == nil {
			seen = map[int32]bool{}
		}
		seen[at] = true
		at = next.own
	}
}
