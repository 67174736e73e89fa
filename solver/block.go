package solver

import (
	"slices"
	"time"
)

// maxBlock is the most pages that border an inverse at once: enough for the
// matrix product to run at full speed.
const maxBlock = 256

// Block is the next part of a growing graph. Its pages take the next numbers.
type Block struct {
	// Shares has an entry for each new page, as in [Graph].
	Shares []int32
	// Links are those whose two ends have now arrived. Most touch a new page; a
	// redirect can reveal one between two earlier pages.
	Links []Link
	// Weights, if not nil, has an entry for each of Links, as in [Graph].
	Weights []float64
	// Teleports lists the pages, new or earlier, that from now on are teleport
	// targets, all alike. While no block has listed any, every page is one.
	Teleports []int32
	// Settled lists the pages from which no later block brings a link.
	Settled []int32
	// Expected is the number of pages known to be still on their way. It guides
	// the timing of work and never changes what is computed.
	Expected int
	// Sent, if set, is when the block was ready. It tells [Auto] that it is falling behind.
	Sent time.Time
}

// Join returns the graph that the blocks add up to.
func Join(blocks []Block) *Graph {
	g := new(Graph)
	for _, block := range blocks {
		g.Shares = append(g.Shares, block.Shares...)
	}
	// Counts sit two places on, so that filling the rows turns them into offsets.
	offsets := make([]int64, g.Pages()+2)
	for _, block := range blocks {
		for _, link := range block.Links {
			offsets[link.To+2]++
		}
	}
	for i := 2; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	g.Sources = make([]int32, offsets[len(offsets)-1])
	if slices.ContainsFunc(blocks, func(b Block) bool { return b.Weights != nil }) {
		g.Weights = make([]float64, len(g.Sources))
	}
	for _, block := range blocks {
		for i, link := range block.Links {
			if g.Weights != nil {
				g.Weights[offsets[link.To+1]] = block.carried(1, i, g.Shares)
			}
			g.Sources[offsets[link.To+1]] = link.From
			offsets[link.To+1]++
		}
	}
	g.Offsets = offsets[:g.Pages()+1]
	g.Teleport = teleportsOf(blocks, g.Pages())
	return g
}

// carried returns what one of the block's links carries for each unit of its source's rank.
func (b *Block) carried(damping float64, link int, shares []int32) float64 {
	if b.Weights != nil {
		return damping * b.Weights[link]
	}
	return linkWeight(damping, shares[b.Links[link].From])
}

// teleportsOf returns 1 for each teleport target and 0 for the other pages, or nil if the blocks list none.
func teleportsOf(blocks []Block, pages int) []float64 {
	var weights []float64
	for _, block := range blocks {
		if weights == nil && len(block.Teleports) > 0 {
			weights = make([]float64, pages)
		}
		for _, page := range block.Teleports {
			weights[page] = 1
		}
	}
	return weights
}

// asBlock returns the whole graph as one block.
func (g *Graph) asBlock() Block {
	block := Block{Shares: g.Shares, Weights: g.Weights, Links: make([]Link, 0, len(g.Sources)), Settled: make([]int32, g.Pages())}
	for page := range g.Pages() {
		block.Settled[page] = int32(page)
		for _, source := range g.Into(page) {
			block.Links = append(block.Links, Link{From: source, To: int32(page)})
		}
	}
	return block
}
