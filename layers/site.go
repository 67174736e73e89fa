package layers

import (
	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/solver"
)

// Graph returns the graph of a crawl. Its pages keep their order.
//
// It goes over the links twice, to count them and to put them in their rows. Keeping
// them as blocks in between would more than double the memory that a large site needs.
func (m Model) Graph(site *page.Site) *Graph {
	b := m.placePages(site)
	g := solver.Join(b.emitted) // It has the pages and the teleports, and no links yet.
	ends := make([]int64, g.Pages()+1)
	for number, p := range site.Pages {
		links, targets := b.linksOf(p)
		for i, link := range links {
			if takesShare, _ := m.Counts(link); takesShare {
				g.Shares[number]++
			}
			if to := targets[i].rankedPage(); to >= 0 {
				ends[to+1]++
			}
		}
	}
	for number := range g.Pages() {
		ends[number+1] += ends[number]
	}
	copy(g.Offsets, ends)
	g.Sources = make([]int32, ends[g.Pages()])
	if m.Reader {
		g.Weights = make([]float64, len(g.Sources))
	}
	for number, p := range site.Pages {
		b.fillRows(g, ends, int32(number), p)
	}
	return b.Named(g)
}

// fillRows puts each of a page's links at the end of its target's row so far.
func (b *Builder) fillRows(g *solver.Graph, ends []int64, number int32, p *page.Page) {
	links, targets := b.linksOf(p)
	var weights []float64
	if b.model.Reader {
		weights = b.model.Weights(links)
	}
	for i, t := range targets {
		to := t.rankedPage()
		if to < 0 {
			continue
		}
		g.Sources[ends[to]] = number
		if weights != nil {
			g.Weights[ends[to]] = weights[i]
		}
		ends[to]++
	}
}

// rankedPage returns the page that links to the target count for, or a negative number. It accepts nil.
func (t *target) rankedPage() int32 {
	if t == nil {
		return lost
	}
	return t.end().page
}

// placePages returns a builder that has taken in a site's pages and redirects, but none of its links.
func (m Model) placePages(site *page.Site) *Builder {
	b := m.NewBuilder(func(solver.Block) {})
	for _, hop := range site.Redirects {
		b.addRedirect(hop)
	}
	for _, p := range site.Pages {
		withoutLinks := *p
		withoutLinks.Links, withoutLinks.Packed = nil, nil
		b.addPage(&withoutLinks)
	}
	b.Flush()
	return b
}
