package solver

import (
	"fmt"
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
	for _, block := range blocks {
		for _, link := range block.Links {
			g.Sources[offsets[link.To+1]] = link.From
			offsets[link.To+1]++
		}
	}
	g.Offsets = offsets[:g.Pages()+1]
	return g
}

// asBlock returns the whole graph as one block.
func (g *Graph) asBlock() Block {
	block := Block{Shares: g.Shares, Links: make([]Link, 0, len(g.Sources)), Settled: make([]int32, g.Pages())}
	for page := range g.Pages() {
		block.Settled[page] = int32(page)
		for _, source := range g.Into(page) {
			block.Links = append(block.Links, Link{From: source, To: int32(page)})
		}
	}
	return block
}

// history is the graph so far, as it arrived.
type history struct {
	blocks []Block
	shares []int32
	unused []int32 // shares that a later link may still carry
	links  int
}

func (h *history) add(block Block) error {
	h.blocks = append(h.blocks, block)
	h.shares = append(h.shares, block.Shares...)
	h.unused = append(h.unused, block.Shares...)
	h.links += len(block.Links)
	known := func(page int32) bool { return page >= 0 && int(page) < len(h.shares) }
	for _, link := range block.Links {
		if !known(link.From) || !known(link.To) {
			return fmt.Errorf("link %d → %d names a page that has not arrived", link.From, link.To)
		}
		if h.unused[link.From] <= 0 {
			return fmt.Errorf("link %d → %d leaves a page that is settled or has no share left", link.From, link.To)
		}
		h.unused[link.From]--
	}
	for _, page := range block.Settled {
		if !known(page) {
			return fmt.Errorf("settled page %d has not arrived", page)
		}
		h.unused[page] = 0
	}
	return nil
}
