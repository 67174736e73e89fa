package solver

import "fmt"

// The methods work with what a page sends: the rank that one of its links
// carries, or in a weighted graph the rank that a link of weight 1 would carry.

// sendRate is what a page sends for each unit of its rank.
func (g *Graph) sendRate(damping float64, page int) float64 {
	if g.Weights != nil {
		return damping
	}
	return linkWeight(damping, g.Shares[page])
}

func linkWeight(damping float64, shares int32) float64 {
	if shares == 0 {
		return 0
	}
	return damping / float64(shares)
}

// weightsInto is only for a weighted graph.
func (g *Graph) weightsInto(page int) []float64 { return g.Weights[g.Offsets[page]:g.Offsets[page+1]] }

// multiple is how many times what its source sends a link carries, by its place in Sources.
func (g *Graph) multiple(link int64) float64 {
	if g.Weights != nil {
		return g.Weights[link]
	}
	return 1
}

// carriedParts returns the part of each page's rank that its links carry.
func (g *Graph) carriedParts() []float64 {
	parts := make([]float64, g.Pages())
	if g.Weights == nil {
		for page, links := range g.outDegrees() {
			parts[page] = float64(links) / float64(max(1, g.Shares[page]))
		}
		return parts
	}
	sums := make([]compensated, g.Pages())
	for link, source := range g.Sources {
		sums[source].add(g.Weights[link])
	}
	for page := range parts {
		parts[page] = sums[page].sum
	}
	return parts
}

// wholeRank is the most that a page's weights may add up to: 1, and a little for rounding.
const wholeRank = 1 + 1e-10

func checkWeights(weights []float64, links int) error {
	if len(weights) != links {
		return fmt.Errorf("%d weights for %d links", len(weights), links)
	}
	for _, weight := range weights {
		if !(weight >= 0 && weight <= wholeRank) {
			return fmt.Errorf("the weight %v is not a part of a page's rank, from 0 to 1", weight)
		}
	}
	return nil
}

func (g *Graph) checkWeights() error {
	if g.Weights == nil {
		return nil
	}
	if err := checkWeights(g.Weights, len(g.Sources)); err != nil {
		return err
	}
	for page, carried := range g.carriedParts() {
		if carried > wholeRank {
			return fmt.Errorf("the weights of page %d add up to %v, which is more than its whole rank", page, carried)
		}
	}
	return nil
}
