// Package layers turns a crawl's visits into a link graph, in breadth-first order
// and in blocks, and reads and writes graph files.
//
// [Model] is the one home of the link model: which links take a share of a page's
// rank, where a redirect sends that share, and when it is lost.
package layers

import (
	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/solver"
)

// Graph is a link graph whose pages have names: URLs, or a file's own.
type Graph struct {
	*solver.Graph
	Names []string
	// Twins is nil unless the reader model made the graph.
	Twins *Twins
	// Input is nil unless the graph was read from a file.
	Input *Input

	unmap func() error
}

// Close releases the file behind a mapped graph, which must not be used afterwards.
func (g *Graph) Close() error {
	if g.unmap == nil {
		return nil
	}
	return g.unmap()
}

// IsMapped reports that the links lie in a file, and not in the program's own memory.
func (g *Graph) IsMapped() bool { return g.unmap != nil }

// Input says how a file was read, and what it holds beside its links.
type Input struct {
	// Format names the format, or the tool that made an export.
	Format string `json:"format"`
	// The columns of a table have their names, or their numbers from 1 if it has no header.
	SourceColumn string `json:"source_column,omitempty"`
	TargetColumn string `json:"target_column,omitempty"`
	WeightColumn string `json:"weight_column,omitempty"`
	Weighted     bool   `json:"weighted"`
	Undirected   bool   `json:"undirected"`

	// TotalWeights has the sum of each page's weights, as the file gives them, or is nil.
	TotalWeights []float64 `json:"-"`
	// Site is set for the export of an SEO tool. Its pages are those of the graph, in the same order, and
	// have their links and anchors. HasPositions says that it can be ranked by the reader model.
	Site         *page.Site `json:"-"`
	HasPositions bool       `json:"-"`
	// Statuses has the HTTP status of each URL for which an export gives one.
	Statuses map[string]int `json:"-"`
}
