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
