package layers

import (
	"slices"
	"strings"

	"github.com/siterank/siterank/solver"
)

// collector gathers a file's links, and numbers its pages as they are first named.
type collector struct {
	numbers map[string]int32
	// byValue takes the place of numbers for names that are small whole numbers, as
	// in most large files. It holds a page's number plus one, or 0.
	byValue []int32
	names   []string
	links   []solver.Link
	// weights has an entry for each link, or is nil.
	weights []float64
}

func newCollector() *collector { return &collector{numbers: map[string]int32{}} }

func (c *collector) page(name string) int32 {
	value, isSmall := smallNumber(name)
	if !isSmall {
		number, known := c.numbers[name]
		if !known {
			number = c.newPage(name)
			c.numbers[c.names[number]] = number
		}
		return number
	}
	if value >= len(c.byValue) {
		c.byValue = append(c.byValue, make([]int32, value+1)...)
	}
	if c.byValue[value] == 0 {
		c.byValue[value] = c.newPage(name) + 1
	}
	return c.byValue[value] - 1
}

func (c *collector) newPage(name string) int32 {
	c.names = append(doubledIfFull(c.names), strings.Clone(name)) // A part of a line would keep all of it in memory.
	return int32(len(c.names) - 1)
}

// doubledIfFull makes room in fewer steps than append, which copies a large slice five times over.
func doubledIfFull[T string | solver.Link](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return slices.Grow(s, len(s))
}

// smallNumber reads up to seven digits. "007" is another name than "7", so it is no number.
func smallNumber(name string) (value int, isSmall bool) {
	const mostDigits = 7
	if name == "" || len(name) > mostDigits || name[0] == '0' && len(name) > 1 {
		return 0, false
	}
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = 10*value + int(digit)
	}
	return value, true
}

func (c *collector) link(from, to string) {
	c.links = append(doubledIfFull(c.links), solver.Link{From: c.page(from), To: c.page(to)})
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
