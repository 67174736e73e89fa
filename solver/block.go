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
	// Quiet lists pages from which a later block is unlikely to bring a link, other than those
	// foreseen: their open links lead past a limit of the crawl. If one does, that costs only time.
	Quiet []int32
	// Foreseen and Fulfilled announce links before their target arrives, so that their
	// sources can be quiet early. They guide the work, and never change what is computed.
	Foreseen  []Foresight
	Fulfilled []Fulfilment
	// Expected is the number of pages known to be still on their way. It guides
	// the timing of work and never changes what is computed.
	Expected int
	// Sent, if set, is when the block was ready. It tells [Auto] how much time it has.
	Sent time.Time
}

// Foresight is a group of links to one page that is still to come.
type Foresight struct {
	Sources []int32
	// Weights, if not nil, has an entry for each of Sources.
	Weights []float64
}

// Fulfilment says what became of a [Foresight].
type Fulfilment struct {
	// Foresight is its number, counted through the stream from 0.
	Foresight int
	// Its links are the block's Links[First:End]. There are none if the page will never come.
	First, End int
}

// Join returns the graph that the blocks add up to.
func Join(blocks []Block) *Graph { return new(Graph).with(blocks) }

// with returns the graph that g and the blocks after it add up to. It leaves g as it is.
func (g *Graph) with(blocks []Block) *Graph {
	joined := &Graph{Shares: slices.Clone(g.Shares)}
	for _, block := range blocks {
		joined.Shares = append(joined.Shares, block.Shares...)
	}
	// Counts sit two places on, so that filling the rows turns them into offsets.
	offsets := make([]int64, joined.Pages()+2)
	for page := range g.Pages() {
		offsets[page+2] = g.Offsets[page+1] - g.Offsets[page]
	}
	for _, block := range blocks {
		for _, link := range block.Links {
			offsets[link.To+2]++
		}
	}
	for i := 2; i < len(offsets); i++ {
		offsets[i] += offsets[i-1]
	}
	joined.Sources = make([]int32, offsets[len(offsets)-1])
	if g.Weights != nil || slices.ContainsFunc(blocks, func(b Block) bool { return b.Weights != nil }) {
		joined.Weights = make([]float64, len(joined.Sources))
	}
	for page := range g.Pages() {
		joined.copyRow(offsets[page+1], g, page)
		offsets[page+1] += g.Offsets[page+1] - g.Offsets[page]
	}
	for _, block := range blocks {
		for i, link := range block.Links {
			if joined.Weights != nil {
				joined.Weights[offsets[link.To+1]] = block.carried(1, i, joined.Shares)
			}
			joined.Sources[offsets[link.To+1]] = link.From
			offsets[link.To+1]++
		}
	}
	joined.Offsets = offsets[:joined.Pages()+1]
	joined.Teleport = teleportsOf(g.Teleport, blocks, joined.Pages())
	return joined
}

// copyRow puts another graph's links into a page at a place in Sources.
func (g *Graph) copyRow(place int64, from *Graph, page int) {
	copy(g.Sources[place:], from.Into(page))
	switch {
	case from.Weights != nil:
		copy(g.Weights[place:], from.weightsInto(page))
	case g.Weights != nil:
		for i, source := range from.Into(page) {
			g.Weights[place+int64(i)] = linkWeight(1, from.Shares[source])
		}
	}
}

// carried returns what one of the block's links carries for each unit of its source's rank.
func (b *Block) carried(damping float64, link int, shares []int32) float64 {
	if b.Weights != nil {
		return damping * b.Weights[link]
	}
	return linkWeight(damping, shares[b.Links[link].From])
}

// teleportsOf returns 1 for each teleport target and 0 for the other pages, or nil if there are none.
func teleportsOf(earlier []float64, blocks []Block, pages int) []float64 {
	var weights []float64
	if earlier != nil {
		weights = make([]float64, pages)
		copy(weights, earlier)
	}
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
