package layers

import (
	"slices"
	"strings"

	"github.com/siterank/siterank/solver"
)

// collector gathers a file's links, and numbers its pages as they are first named.
type collector struct {
	numbers map[string]int32
	names   []string
	links   []solver.Link
	// weights has an entry for each link, or is nil.
	weights []float64
}

func newCollector() *collector { return &collector{numbers: map[string]int32{}} }

func (c *collector) page(name string) int32 {
	number, known := c.numbers[name]
	if !known {
		number, name = int32(len(c.names)), strings.Clone(name) // or it would keep its whole line
		c.numbers[name] = number
		c.names = append(c.names, name)
	}
	return number
}

func (c *collector) link(from, to string) {
	c.links = append(c.links, solver.Link{From: c.page(from), To: c.page(to)})
}

// weigh adds a link with a weight. A weight of 0 only names its pages.
func (c *collector) weigh(from, to int32, weight float64) {
	if weight > 0 {
		c.links = append(c.links, solver.Link{From: from, To: to})
		c.weights = append(c.weights, weight)
	}
}

// weightedGraph adds up the weights of a repeated link, and makes each page's weights parts of its rank.
func (c *collector) weightedGraph() *Graph {
	// Dividing by a page's largest weight first keeps their sum from overflowing.
	largest, sums := make([]float64, len(c.names)), make([]float64, len(c.names))
	for i, link := range c.links {
		largest[link.From] = max(largest[link.From], c.weights[i])
	}
	block := solver.Block{Shares: make([]int32, len(c.names)), Weights: []float64{}}
	places := make(map[solver.Link]int, len(c.links))
	for i, link := range c.links {
		if _, seen := places[link]; !seen {
			places[link] = len(block.Links)
			block.Links, block.Weights = append(block.Links, link), append(block.Weights, 0)
			block.Shares[link.From]++
		}
		block.Weights[places[link]] += c.weights[i] / largest[link.From]
	}
	for i, link := range block.Links {
		sums[link.From] += block.Weights[i]
	}
	for i, link := range block.Links {
		block.Weights[i] /= sums[link.From]
	}
	return &Graph{Graph: solver.Join([]solver.Block{block}), Names: c.names}
}

// graph counts a repeated link once.
func (c *collector) graph() *Graph {
	g := solver.NewGraph(len(c.names), c.links)
	clear(g.Shares)
	kept := g.Sources[:0]
	for page := range g.Pages() {
		row := g.Into(page)
		slices.Sort(row)
		g.Offsets[page] = int64(len(kept))
		kept = append(kept, slices.Compact(row)...)
	}
	g.Offsets[g.Pages()], g.Sources = int64(len(kept)), kept
	for _, source := range kept {
		g.Shares[source]++
	}
	return &Graph{Graph: g, Names: c.names}
}
