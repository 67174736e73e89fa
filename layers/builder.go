package layers

import (
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/solver"
)

// Builder numbers pages as they are visited and cuts the graph into blocks.
// The cuts depend on the visits alone, never on the clock, so the same site
// gives the same arithmetic.
type Builder struct {
	model Model
	emit  func(solver.Block)

	targets map[string]*target
	names   []string
	waiting []int32 // by page: its links whose fate is still open
	block   solver.Block
	emitted []solver.Block
}

// target is a URL that something links to.
type target struct {
	page     int32   // its number, or unfetched, or lost
	redirect *target // further along its chain
	sources  []int32 // the links that wait for it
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
	if v.Page != nil {
		b.addPage(v.Page)
	}
	for _, skip := range v.Skipped {
		if t := b.target(skip.URL); t.page == unfetched && t.redirect == nil {
			b.resolve(t, lost)
		}
	}
	if b.block.Expected = v.Queued; blockIsDue(len(b.block.Shares), len(b.names), v.Queued, v.EndsLayer) {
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
	if b.block.Expected = 0; len(b.block.Shares)+len(b.block.Links) > 0 {
		b.send()
	}
}

// Graph returns the graph of the blocks emitted so far.
func (b *Builder) Graph() *Graph {
	g := solver.Join(b.emitted)
	return &Graph{Graph: g, Names: b.names[:g.Pages()]}
}

func (b *Builder) send() {
	b.block.Sent = time.Now()
	b.emitted = append(b.emitted, b.block)
	b.emit(b.block)
	b.block = solver.Block{}
}

func (b *Builder) target(url string) *target {
	t := b.targets[url]
	if t == nil {
		t = &target{page: unfetched}
		b.targets[url] = t
	}
	return t
}

func (t *target) end() *target {
	for t.redirect != nil {
		t = t.redirect
	}
	return t
}

func (b *Builder) addPage(p *page.Page) {
	number := int32(len(b.names))
	b.names = append(b.names, p.URL)
	b.waiting = append(b.waiting, 1) // held until all its links are in
	b.resolve(b.target(p.URL), number)
	var shares int32
	for _, link := range p.Links {
		takesShare, passes := b.model.Counts(link)
		if takesShare {
			shares++
		}
		if passes {
			b.waiting[number]++
			b.link(number, b.target(link.URL).end())
		}
	}
	b.block.Shares = append(b.block.Shares, shares)
	b.release(number)
}

func (b *Builder) addRedirect(hop page.Redirect) {
	from, end := b.target(hop.From), b.target(hop.To).end()
	switch {
	case from.page != unfetched || from.redirect != nil: // the first answer stands
	case hop.External || end == from:
		b.resolve(from, lost)
	default:
		for _, source := range from.sources {
			b.link(source, end)
		}
		from.redirect, from.sources = end, nil
	}
}

// resolve gives a target its page, or lost, and ends the wait of the links to it.
func (b *Builder) resolve(t *target, number int32) {
	t.page, t.redirect = number, nil
	for _, source := range t.sources {
		b.link(source, t)
	}
	t.sources = nil
}

func (b *Builder) link(source int32, t *target) {
	if t.page == unfetched {
		t.sources = append(t.sources, source)
		return
	}
	if t.page != lost {
		b.block.Links = append(b.block.Links, solver.Link{From: source, To: t.page})
	}
	b.release(source)
}

func (b *Builder) release(source int32) {
	if b.waiting[source]--; b.waiting[source] == 0 {
		b.block.Settled = append(b.block.Settled, source)
	}
}
