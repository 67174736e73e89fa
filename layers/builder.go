package layers

import (
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/urltable"
	"github.com/siterank/siterank/solver"
)

// Builder numbers pages as they are visited and cuts the graph into blocks.
// The cuts depend on the visits alone, never on the clock, so the same site
// gives the same arithmetic.
type Builder struct {
	model Model
	emit  func(solver.Block)

	targets urltable.Table[target]
	finder  targetFinder
	names   []string
	open    []openLinks // by page
	twins   *folding    // used only by the reader model
	// awaited has the targets that links wait for, among some that they no longer do.
	awaited  []*target
	foreseen int // groups of links announced so far

	block   solver.Block
	emitted []solver.Block
	// forgets is set if the emitted blocks are not kept.
	forgets bool
}

// openLinks counts a page's links whose fate is still open, and those of them that will probably reach a page.
type openLinks struct{ all, likely int32 }

// target is a URL that something links to.
type target struct {
	// page is the number of the page that links to it count for, or unfetched, or lost.
	page int32
	// own is the number of its own page, or unfetched. It differs from page for a canonical twin.
	own int32
	// isUnlikely is set if it will probably never be fetched.
	isUnlikely bool
	redirect   *target // further along its chain
	waiting    *waitingLinks
}

// waitingLinks are the links to a target whose fate is open.
type waitingLinks struct {
	sources []int32
	weights []float64 // only under the reader model
	// twins are the pages whose canonical URL it is.
	twins    []int32
	foreseen []foreseenLinks
}

const (
	unfetched = -1
	lost      = -2
)

// Add takes the next visit, and emits a block if that completes one.
func (b *Builder) Add(v page.Visit) {
	for _, hop := range v.Redirects {
		b.addRedirect(hop)
	}
	for _, url := range v.Unlikely {
		b.doubt(b.target(url))
	}
	if v.Page != nil {
		b.addPage(v.Page)
	}
	for _, skip := range v.Skipped {
		if t := b.target(skip.URL); t.isOpen() {
			b.resolve(t, lost)
		}
	}
	b.block.Expected = v.Queued
	if blockIsDue(len(b.block.Shares), len(b.names), v.Queued, v.EndsLayer) {
		b.send()
	}
}

// blockIsDue keeps blocks small at the start, for early ranks, and at the end,
// for a short wait. Between, they are large, as each costs a pass over B⁻¹.
func blockIsDue(size, pages, queued int, endsLayer bool) bool {
	const smallest, largest, smallSite = 16, 256, 512
	switch {
	case queued == 0 || endsLayer && pages <= smallSite:
		return size > 0
	case endsLayer:
		return size >= smallest
	case queued < smallest: // the solver might still be at it when the last page comes
		return size >= 4*smallest
	}
	return size >= min(max(2*smallest, min(pages/4, queued/2)), largest)
}

// Flush emits what is left once no more visits come.
func (b *Builder) Flush() {
	if b.model.Reader {
		b.foldTheRest()
	}
	b.block.Expected = 0
	if len(b.block.Shares)+len(b.block.Links)+len(b.block.Teleports) > 0 {
		b.send()
	}
}

// Graph returns the graph of the blocks emitted so far.
func (b *Builder) Graph() *Graph { return b.Named(solver.Join(b.emitted)) }

// ForgetBlocks saves the memory of keeping them, for a caller who gets their graph from
// the solver. It must then use [Builder.Named], and not [Builder.Graph].
func (b *Builder) ForgetBlocks() { b.forgets = true }

// Named gives the graph of the emitted blocks its pages' names.
func (b *Builder) Named(g *solver.Graph) *Graph {
	graph := &Graph{Graph: g, Names: b.names[:g.Pages()]}
	if b.model.Reader {
		graph.Twins = b.twins.result()
	}
	return graph
}

func (b *Builder) send() {
	b.foresee()
	b.block.Sent = time.Now()
	if b.model.Reader && b.block.Weights == nil {
		b.block.Weights = []float64{} // The graph is weighted even if it has no link.
	}
	// The next block's links are gathered in the same room, and this one's are kept with none to spare.
	room := b.block.Links[:0]
	b.block.Links = append([]solver.Link(nil), b.block.Links...)
	if !b.forgets {
		b.emitted = append(b.emitted, b.block)
	}
	b.emit(b.block)
	b.block = solver.Block{Links: room}
}

func (b *Builder) target(url string) *target {
	t, isNew := b.targets.Add(url)
	if isNew {
		t.page, t.own = unfetched, unfetched
	}
	return t
}

func (t *target) end() *target {
	for t.redirect != nil {
		t = t.redirect
	}
	return t
}

// isOpen reports that nothing is known yet of what the URL is.
func (t *target) isOpen() bool { return t.page == unfetched && t.own == unfetched && t.redirect == nil }

func (b *Builder) waitersOf(t *target) *waitingLinks {
	if t.waiting == nil {
		t.waiting = new(waitingLinks)
		b.awaited = append(b.awaited, t)
	}
	return t.waiting
}

// weightAt accepts nil, for a model without weights.
func weightAt(weights []float64, link int) float64 {
	if weights == nil {
		return 0
	}
	return weights[link]
}

func (b *Builder) addPage(p *page.Page) {
	number := int32(len(b.names))
	b.names = append(b.names, p.URL)
	b.open = append(b.open, openLinks{all: 1, likely: 1}) // It is held until all its links are in.
	own := b.target(p.URL)
	links, targets := b.linksOf(p)
	own.own, own.redirect = number, nil
	var weights []float64
	if b.model.Reader {
		weights = b.model.Weights(links)
		b.addToFolding(p, own)
	} else {
		b.resolve(own, number)
	}

	var shares int32
	for i, link := range links {
		takesShare, passes := b.model.Counts(link)
		if takesShare {
			shares++
		}
		if !passes {
			continue
		}
		b.open[number].all++
		b.open[number].likely++
		b.link(number, weightAt(weights, i), targets[i].end())
	}
	b.block.Shares = append(b.block.Shares, shares)
	b.release(number)
}

func (b *Builder) addRedirect(hop page.Redirect) {
	from, end := b.target(hop.From), b.target(hop.To).end()
	switch {
	case !from.isOpen(): // The first answer stands.
	case hop.External || end == from:
		b.resolve(from, lost)
	default:
		from.redirect = end
		b.wake(from)
	}
}

// resolve gives a target its page, or lost.
func (b *Builder) resolve(t *target, number int32) {
	t.page = number
	b.wake(t)
}

// wake passes on what has waited for a target, now that more is known of it.
func (b *Builder) wake(t *target) {
	waiting := t.waiting
	if waiting == nil {
		return
	}
	t.waiting = nil
	for i, source := range waiting.sources {
		if t.isUnlikely {
			b.open[source].likely++
		}
		b.link(source, weightAt(waiting.weights, i), t.end())
	}
	for _, group := range waiting.foreseen {
		b.fulfil(group, t.end())
	}
	for _, twin := range waiting.twins {
		b.fold(twin)
	}
}

func (b *Builder) link(source int32, weight float64, t *target) {
	switch t.page {
	case unfetched:
		waiting := b.waitersOf(t)
		waiting.sources = append(waiting.sources, source)
		if b.model.Reader {
			waiting.weights = append(waiting.weights, weight)
		}
		if t.isUnlikely {
			b.stopExpecting(source)
		}
		return
	case lost:
	default:
		b.block.Links = append(b.block.Links, solver.Link{From: source, To: t.page})
		if b.model.Reader {
			b.block.Weights = append(b.block.Weights, weight)
		}
	}
	b.release(source)
}

// release notes that the fate of one of a page's links is known.
func (b *Builder) release(source int32) {
	b.open[source].all--
	if b.open[source].all == 0 {
		b.block.Settled = append(b.block.Settled, source)
	}
	b.stopExpecting(source)
}
