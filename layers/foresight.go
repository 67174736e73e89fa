package layers

import (
	"slices"

	"github.com/siterank/siterank/solver"
)

// The solver can do little with a page while links from it may still come. So the
// builder tells it early which links will probably never come, and, near the end of
// a crawl, which will. One page that comes late may have thousands waiting for it.

func (b *Builder) stopExpecting(source int32) {
	open := &b.open[source]
	open.likely--
	if open.likely == 0 && open.all > 0 {
		b.block.Quiet = append(b.block.Quiet, source)
	}
}

// doubt takes note that a target will probably never be fetched.
func (b *Builder) doubt(t *target) {
	if t.isUnlikely || !t.isOpen() {
		return
	}
	t.isUnlikely = true
	if t.waiting != nil {
		for _, source := range t.waiting.sources {
			b.stopExpecting(source)
		}
	}
}

// foreseenLinks are waiting links that the solver has been told of.
type foreseenLinks struct {
	solver.Foresight
	number int
}

// foresee announces the larger groups of links that wait for a page, once the end is near.
func (b *Builder) foresee() {
	const nearTheEnd, smallSite, fewestLinks = 512, 600, 16
	if b.block.Expected == 0 || b.block.Expected > nearTheEnd || len(b.names) <= smallSite {
		return
	}
	b.awaited = slices.DeleteFunc(b.awaited, func(t *target) bool { return t.waiting == nil || t.isUnlikely })
	for _, t := range b.awaited {
		waiting := t.waiting
		if len(waiting.sources) < fewestLinks {
			continue
		}
		group := solver.Foresight{Sources: waiting.sources, Weights: waiting.weights}
		waiting.sources, waiting.weights = nil, nil
		waiting.foreseen = append(waiting.foreseen, foreseenLinks{group, b.foreseen})
		b.foreseen++
		b.block.Foreseen = append(b.block.Foreseen, group)
		for _, source := range group.Sources {
			b.stopExpecting(source)
		}
	}
}

// fulfil passes on foreseen links, now that more is known of their target.
func (b *Builder) fulfil(group foreseenLinks, t *target) {
	if t.page == unfetched {
		waiting := b.waitersOf(t)
		waiting.foreseen = append(waiting.foreseen, group)
		return
	}
	first := len(b.block.Links)
	for i, source := range group.Sources {
		b.open[source].likely++
		b.link(source, weightAt(group.Weights, i), t)
	}
	b.block.Fulfilled = append(b.block.Fulfilled, solver.Fulfilment{Foresight: group.number, First: first, End: len(b.block.Links)})
}
