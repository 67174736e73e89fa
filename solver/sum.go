package solver

import "gonum.org/v1/gonum/floats"

// Near damping 1 the bound multiplies rounding by 1/(1−α), so long sums, such
// as the links into a home page, need more care than a plain loop takes.

// compensated is a Kahan sum.
type compensated struct{ sum, lost float64 }

func (c *compensated) add(x float64) {
	x += c.lost
	sum := c.sum + x
	c.lost = x - (sum - c.sum)
	c.sum = sum
}

func total(x []float64) float64 {
	var c compensated
	for ; len(x) >= 8; x = x[8:] {
		c.add((x[0] + x[1]) + (x[2] + x[3]) + ((x[4] + x[5]) + (x[6] + x[7])))
	}
	for _, value := range x {
		c.add(value)
	}
	return c.sum
}

const longRow = 16

// gather returns the sum of x at the given places. It is short enough to inline.
func gather(x []float64, places []int32) (sum float64) {
	for _, place := range places {
		sum += x[place]
	}
	return sum
}

// gatherLong is gather for rows of longRow or more: it adds them in small
// trees, which is faster, and compensates the rest, which is more exact.
func gatherLong(x []float64, p []int32) float64 {
	var c compensated
	for ; len(p) >= 8; p = p[8:] {
		c.add((x[p[0]] + x[p[1]]) + (x[p[2]] + x[p[3]]) + ((x[p[4]] + x[p[5]]) + (x[p[6]] + x[p[7]])))
	}
	return c.sum + (gather(x, p) + c.lost)
}

// gatherWeighted is gatherLong with a factor for each place, for rows of any length.
func gatherWeighted(x []float64, p []int32, w []float64) float64 {
	var c compensated
	for ; len(p) >= 4 && len(w) >= 4; p, w = p[4:], w[4:] {
		c.add((x[p[0]]*w[0] + x[p[1]]*w[1]) + (x[p[2]]*w[2] + x[p[3]]*w[3]))
	}
	rest := c.lost
	for i, place := range p {
		rest += x[place] * w[i]
	}
	return c.sum + rest
}

// normalize scales x, in place, to sum to 1. Rounding can leave a rank that
// should be 0 slightly negative; it becomes 0.
func normalize(x []float64) []float64 {
	for i, value := range x {
		if value < 0 {
			x[i] = 0
		}
	}
	floats.Scale(1/total(x), x)
	return x
}

func uniform(n int) []float64 {
	x := make([]float64, n)
	floats.AddConst(1/float64(n), x)
	return x
}
