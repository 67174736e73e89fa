package crawler

import (
	"context"
	"hash/maphash"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/web/htmlscan"
)

// A trap is a part of a site that goes on and on and yields nothing new, whatever
// its URLs look like. A page that brings nothing new is barren. Barren pages
// that lead to each other, or look alike, form a family, and a family has an
// allowance of pages. Anything new behind one of its pages restores all of it.
// So an archive may have any number of barren lists, as long as they list stories.
//
// When the allowance is spent, the URLs that only its pages lead to are held
// back, except those in a sitemap and a sample of the next layer. If one of
// those is new, the rest are queued again.
const (
	allowance  = 1600
	sampleSize = 100
	// A barren page that leads nowhere is free, as the bottom of a tree of
	// folders is large and finite. It is not once this many lie in a row.
	deepestFreeLeaf = 6
	twinCost        = 3
	// A URL costs one more for each of this many bytes, so that URLs which grow are left sooner.
	costlyURLBytes = 1000
)

// lineage is what the trap guard keeps of a page, for the URLs that it leads to.
type lineage struct {
	parent     *lineage
	url, title string
	// barrenRun counts the barren pages in a row that end with this one. It is 0 on a page with news.
	barrenRun int
	// isFruitful is set on a barren page that has led to news.
	isFruitful bool
	// family is that of the page if it is barren, and of its barren children.
	family *family
}

type family struct {
	mergedInto *family
	// root is the page below which it began.
	root           string
	spent, sampled int
	// spentAt is the depth at which the allowance ran out.
	spentAt int
	held    []*entry
}

type trapGuard struct {
	novelty
	byLook map[look]*family
	// shut lists the families that have held a URL back.
	shut []*family
}

// look is the same on the pages of one calendar, by whichever way they were reached.
type look struct {
	title uint64
	links int
}

func newTrapGuard() *trapGuard {
	return &trapGuard{novelty: novelty{recent: map[uint64]struct{}{}, seed: maphash.MakeSeed()}, byLook: map[look]*family{}}
}

// judge takes a page that has just been reported, and hands its lineage to the URLs ahead of it.
func (w *walk) judge(a *answer, parent *lineage, ahead []*entry) {
	if w.config.FollowTraps {
		return
	}
	p := a.page
	own := &lineage{parent: parent, url: p.URL, title: titleOf(p)}
	c := candidate{answer: a, title: own.title, leadsOn: len(ahead) > 0, ahead: ahead}
	c.isTwin, c.namesHome = w.isTwin(p), p.Canonical == w.scope.start
	if parent != nil {
		c.parentTitle = parent.title
	}
	if w.traps.bringsNews(c) || w.listed[p.URL] || parent == nil {
		w.restore(parent)
	} else {
		w.charge(own, c)
	}
	for _, e := range ahead {
		if e.from == nil || e.from.barrenRun > 0 && own.barrenRun == 0 {
			e.from = own
		}
	}
}

func (w *walk) isTwin(p *page.Page) bool {
	if p.Canonical == "" || p.Canonical == p.URL || !strings.HasPrefix(p.URL, p.Canonical) {
		return false
	}
	if p.Canonical == w.scope.start && pathOf(p.URL) != pathOf(p.Canonical) {
		return false // Every URL of a site starts like its home page.
	}
	original := w.frontier.entries.Find(p.Canonical)
	return original != nil && original.reported
}

// restore gives a barren page's family its allowance back, and queues what it held.
func (w *walk) restore(l *lineage) {
	if l == nil || l.barrenRun == 0 {
		return
	}
	l.isFruitful = true
	f := l.family.current()
	for _, e := range f.held {
		if !e.queued && !e.reported {
			w.frontier.queue(e, w.depth+1)
		}
	}
	f.spent, f.sampled, f.held = 0, 0, nil
}

// charge puts a barren page into its family, and takes its cost from the allowance.
func (w *walk) charge(own *lineage, c candidate) {
	parent := own.parent
	own.barrenRun = 1
	if !parent.isProven() {
		own.barrenRun += parent.barrenRun
	}
	if parent.family == nil {
		parent.family = &family{root: parent.url}
	}
	own.family = parent.family
	if !c.leadsOn && !c.isTwin && own.barrenRun <= deepestFreeLeaf && !isDate(own.title) {
		return
	}

	f := own.family.current()
	looks := look{title: htmlscan.Skeleton(own.title), links: len(c.page.Links)}
	if alike := w.traps.byLook[looks]; alike != nil {
		f = alike.current().absorb(f)
	}
	w.traps.byLook[looks] = f
	if f.spent <= allowance {
		f.spentAt = w.depth
	}
	f.spent += 1 + len(own.url)/costlyURLBytes
	if c.isTwin {
		f.spent += twinCost - 1
	}
}

func (f *family) current() *family {
	for f.mergedInto != nil {
		if further := f.mergedInto.mergedInto; further != nil {
			f.mergedInto = further // This keeps the way short.
		}
		f = f.mergedInto
	}
	return f
}

func (f *family) absorb(other *family) *family {
	if other != f {
		f.spent += other.spent
		f.sampled += other.sampled
		f.spentAt = max(f.spentAt, other.spentAt)
		f.held = append(f.held, other.held...)
		other.mergedInto, other.held = f, nil
	}
	return f
}

// isProven reports that a barren page, or the barren page before it, has led to
// news, as each list of an archive does. The one before counts because the
// page's own stories may still be in the queue.
func (l *lineage) isProven() bool { return l.isFruitful || l.parent != nil && l.parent.isFruitful }

// isShut reports that a page is in a trap. It accepts nil.
func (l *lineage) isShut() bool {
	return l != nil && l.barrenRun > 0 && !l.isProven() && l.family.current().spent > allowance
}

// isTrapped decides on the URL whose turn it is, and holds it back if it is in a trap.
func (w *walk) isTrapped(ctx context.Context, e *entry) bool {
	if e.isCleared || e.reported || !e.from.isShut() {
		return false
	}
	f := e.from.family.current()
	switch {
	case w.sitemapPages(ctx)[e.url]:
		e.isCleared = true
	case w.depth > f.spentAt && f.sampled < sampleSize:
		f.sampled++
		e.isCleared = true
	default:
		if len(f.held) == 0 {
			w.traps.shut = append(w.traps.shut, f)
		}
		f.held = append(f.held, e)
		w.frontier.holdBack(e, page.SkipTrap)
	}
	return !e.isCleared
}

func (w *walk) warnOfTraps() {
	const mostNamed = 10
	named := map[*family]bool{}
	for _, f := range w.traps.shut {
		f = f.current()
		example := slices.IndexFunc(f.held, func(e *entry) bool { return !e.reported })
		if example >= 0 && !named[f] && len(named) < mostNamed {
			named[f] = true
			w.warn("left a trap below %s, where page after page brought nothing new, such as %.200s: "+
				"--exclude leaves it out, and --follow-traps crawls it", f.root, f.held[example].url)
		}
	}
}
