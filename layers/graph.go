// Package layers turns a crawl's visits into a link graph, in breadth-first order
// and in blocks, and reads and writes graph files.
//
// [Model] is the one home of the link model: which links take a share of a page's
// rank, where a redirect sends that share, and when it is lost.
package layers

import (
	"github.com/siterank/siterank/solver"
)

// Graph is a link graph whose pages have names: URLs, or a file's own.
type Graph struct {
	*solver.Graph
	Names []string
	// Twins is nil unless the reader model made the graph.
	Twins *Twins

	unmap func() error
}

// Close releases the file behind a mapped graph, which must not be used afterwards.
func (g *Graph) Close() error {
	if g.unmap == nil {
		return nil
	}
	return g.unmap()
}
