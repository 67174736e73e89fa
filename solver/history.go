package solver

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/numeric/parallel"
)

// history is the graph so far: its older part in rows, and the blocks since as they arrived.
type history struct {
	joined          Graph
	blocks          []Block
	shares          []int32
	unused          []int32 // shares that a later link may still carry
	links, foreseen int
	// carried is the part of each page's rank that its links so far carry.
	carried []float64
}

func (h *history) add(block Block) error {
	h.blocks = append(h.blocks, block)
	h.shares = append(h.shares, block.Shares...)
	h.unused = append(h.unused, block.Shares...)
	h.links += len(block.Links)
	for _, link := range block.Links {
		if h.lacks(link.From) || h.lacks(link.To) {
			return fmt.Errorf("link %d → %d names a page that has not arrived", link.From, link.To)
		}
		if h.unused[link.From] <= 0 {
			return fmt.Errorf("link %d → %d leaves a page that is settled or has no share left", link.From, link.To)
		}
		h.unused[link.From]--
	}
	for _, page := range block.Settled {
		if h.lacks(page) {
			return fmt.Errorf("settled page %d has not arrived", page)
		}
		h.unused[page] = 0
	}
	for _, page := range block.Teleports {
		if h.lacks(page) {
			return fmt.Errorf("teleport page %d has not arrived", page)
		}
	}
	if err := h.checkHints(block); err != nil {
		return err
	}
	return h.carry(block)
}

func (h *history) lacks(page int32) bool { return page < 0 || int(page) >= len(h.shares) }

func (h *history) checkHints(block Block) error {
	if slices.ContainsFunc(block.Quiet, h.lacks) {
		return errors.New("a quiet page has not arrived")
	}
	for _, f := range block.Foreseen {
		if slices.ContainsFunc(f.Sources, h.lacks) || f.Weights != nil && len(f.Weights) != len(f.Sources) {
			return errors.New("a foreseen link has no weight, or leaves a page that has not arrived")
		}
	}
	h.foreseen += len(block.Foreseen)
	for _, f := range block.Fulfilled {
		if f.Foresight < 0 || f.Foresight >= h.foreseen || f.First < 0 || f.First > f.End || f.End > len(block.Links) {
			return fmt.Errorf("foresight %d was not made, or its links are not in the block", f.Foresight)
		}
	}
	return nil
}

// join sorts the blocks into the rows, where a link takes half the room, and returns the whole graph.
func (h *history) join() *Graph {
	if len(h.blocks) > 0 {
		h.joined, h.blocks = *h.joined.with(h.blocks), nil
	}
	whole := h.joined
	return &whole
}

func (h *history) carry(block Block) error {
	if block.Weights != nil {
		if err := checkWeights(block.Weights, len(block.Links)); err != nil {
			return err
		}
	}
	h.carried = append(h.carried, make([]float64, len(block.Shares))...)
	for i, link := range block.Links {
		h.carried[link.From] += block.carried(1, i, h.shares)
		if block.Weights != nil && h.carried[link.From] > wholeRank {
			return fmt.Errorf("the weights of page %d add up to more than its whole rank", link.From)
		}
	}
	return nil
}

// teleport returns the teleport vector of the pages so far.
func (h *history) teleport() []float64 {
	if weights := teleportsOf(h.joined.Teleport, h.blocks, len(h.shares)); weights != nil {
		return normalize(weights)
	}
	return uniform(len(h.shares))
}

// received reads the latest links as they arrived: sorting them into rows first would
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
	if older := h.joined.Pages(); older > 0 {
		floats.Add(received[:older], h.joined.received(damping, ranks[:older]))
	}
	return received
}
