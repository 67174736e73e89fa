package solver

import (
	"fmt"

	"github.com/siterank/siterank/internal/numeric/parallel"
)

// history is the graph so far, as it arrived.
type history struct {
	blocks []Block
	shares []int32
	unused []int32 // shares that a later link may still carry
	links  int
	// weighed sums each page's weights so far. It grows only once a block has weights.
	weighed []compensated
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
	for _, page := range block.Teleports {
		if !known(page) {
			return fmt.Errorf("teleport page %d has not arrived", page)
		}
	}
	return h.weigh(block)
}

func (h *history) weigh(block Block) error {
	if block.Weights == nil {
		return nil
	}
	if err := checkWeights(block.Weights, len(block.Links)); err != nil {
		return err
	}
	h.weighed = append(h.weighed, make([]compensated, len(h.shares)-len(h.weighed))...)
	for i, link := range block.Links {
		h.weighed[link.From].add(block.Weights[i])
		if h.weighed[link.From].sum > wholeRank {
			return fmt.Errorf("the weights of page %d add up to more than its whole rank", link.From)
		}
	}
	return nil
}

// teleport returns the teleport vector of the pages so far.
func (h *history) teleport() []float64 {
	if weights := teleportsOf(h.blocks, len(h.shares)); weights != nil {
		return normalize(weights)
	}
	return uniform(len(h.shares))
}

// received reads the links as they arrived: sorting them into rows first would
// take longer than the rest of the wait after the last page.
func (h *history) received(damping float64, ranks []float64) []float64 {
	const parts = 2
	sent := make([]float64, len(ranks))
	for page, shares := range h.shares {
		sent[page] = ranks[page] * linkWeight(damping, shares)
	}
	var sums [parts][]compensated
	parallel.Ranges(parts, 1, func(part, _ int) {
		own := make([]compensated, len(h.shares))
		for _, block := range h.blocks {
			first, end := len(block.Links)*part/parts, len(block.Links)*(part+1)/parts
			if block.Weights == nil {
				for _, link := range block.Links[first:end] {
					own[link.To].add(sent[link.From])
				}
				continue
			}
			for i, link := range block.Links[first:end] {
				own[link.To].add(damping * block.Weights[first+i] * ranks[link.From])
			}
		}
		sums[part] = own
	})
	received := sent // It is no longer needed.
	for page := range received {
		received[page] = sums[0][page].sum + sums[1][page].sum
	}
	return received
}
