package solver

import "iter"

// Link gives one share of page From's rank to page To. It may be repeated, for
// more shares, and it may lead back to its own page.
type Link struct{ From, To int32 }

// Graph holds the links into each page as compressed sparse rows. The solvers
// only read it, so its slices may be mapped from a file.
type Graph struct {
	// The links into page i come from Sources[Offsets[i]:Offsets[i+1]].
	Offsets []int64
	Sources []int32
	// Shares says into how many parts each page divides its rank. Parts that
	// no link carries are lost, and teleport.
	Shares []int32
	// Weights, if not nil, has an entry for each of Sources: the part of its
	// source's rank that the link carries, in place of an equal share. A page's
	// parts add up to at most 1, and the rest is lost. Shares then only counts links.
	Weights []float64
	// Teleport, if not nil, weighs the pages as teleport targets wherever the options do not.
	Teleport []float64
}

// NewGraph builds a graph of the given number of pages in which every page
// divides its rank among its links.
func NewGraph(pages int, links []Link) *Graph {
	shares := make([]int32, pages)
	for _, link := range links {
		shares[link.From]++
	}
	return Join([]Block{{Shares: shares, Links: links}})
}

// Pages returns the number of pages.
func (g *Graph) Pages() int { return len(g.Shares) }

// Into returns the sources of the links into a page. Do not change them.
func (g *Graph) Into(page int) []int32 { return g.Sources[g.Offsets[page]:g.Offsets[page+1]] }

// LinksInto yields the source of each link into a page, and the part of that source's rank which it carries.
func (g *Graph) LinksInto(page int) iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		for link := g.Offsets[page]; link < g.Offsets[page+1]; link++ {
			if !yield(g.Sources[link], g.Part(int(link))) {
				return
			}
		}
	}
}

// Part returns the part of its source's rank that a link carries, by the link's place in Sources.
func (g *Graph) Part(link int) float64 {
	if g.Weights != nil {
		return g.Weights[link]
	}
	return 1 / float64(g.Shares[g.Sources[link]])
}

// Reversed returns the graph with every link turned round, so that its
// [Graph.Into] gives a page's targets, in rising order. Any weights stay with their links.
func (g *Graph) Reversed() *Graph {
	r := &Graph{Offsets: make([]int64, g.Pages()+1), Sources: make([]int32, len(g.Sources)), Shares: make([]int32, g.Pages())}
	if g.Weights != nil {
		r.Weights = make([]float64, len(g.Weights))
	}
	var end int64
	for page, links := range g.outDegrees() {
		r.Offsets[page+1] = end // the row's start, until it is filled
		end += int64(links)
	}
	for page := range g.Pages() {
		r.Shares[page] = int32(len(g.Into(page)))
		for i, source := range g.Into(page) {
			if g.Weights != nil {
				r.Weights[r.Offsets[source+1]] = g.weightsInto(page)[i]
			}
			r.Sources[r.Offsets[source+1]] = int32(page)
			r.Offsets[source+1]++
		}
	}
	return r
}

// outDegrees counts the links, not the shares, that leave each page.
func (g *Graph) outDegrees() []int32 {
	degrees := make([]int32, g.Pages())
	for _, source := range g.Sources {
		degrees[source]++
	}
	return degrees
}
