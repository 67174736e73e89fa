package solver

import (
	"slices"

	"github.com/siterank/siterank/internal/numeric/parallel"
)

// Above one entry in this many, a dense product beats a sparse one.
const denseFrom = 12

type term struct {
	index int32
	value float64
}

// sparseLines is a sparse matrix as a list of its rows, or of its columns.
type sparseLines [][]term

func (s sparseLines) fillsMuchOf(length int) bool {
	terms := 0
	for _, line := range s {
		terms += len(line)
	}
	return terms*denseFrom > len(s)*length
}

// addSparseTimes adds s·x to m, where s is given by rows.
func (m matrix) addSparseTimes(s sparseLines, x matrix) {
	if s.fillsMuchOf(x.rows) {
		dense := matrix{}.reshape(len(s), x.rows)
		for i, row := range s {
			for _, t := range row {
				dense.row(i)[t.index] += t.value
			}
		}
		m.product(1, dense, x, 1)
		return
	}
	// Strips of columns keep the rows of x that many pages use in the cache.
	parallel.Ranges(m.cols, 256, func(lo, hi int) {
		for i, row := range s {
			for _, t := range row {
				kernel.Daxpy(hi-lo, t.value, x.row(int(t.index))[lo:hi], 1, m.row(i)[lo:hi], 1)
			}
		}
	})
}

// addTimesSparse adds alpha·x·s to m, where s is given by columns.
func (m matrix) addTimesSparse(alpha float64, x matrix, s sparseLines) {
	if s.fillsMuchOf(x.cols) {
		dense := matrix{}.reshape(x.cols, len(s))
		for j, column := range s {
			for _, t := range column {
				dense.row(int(t.index))[j] += t.value
			}
		}
		m.product(alpha, x, dense, 1)
		return
	}
	type entry struct {
		term
		column int
	}
	var entries []entry
	for j, column := range s {
		for _, t := range column {
			entries = append(entries, entry{t, j})
		}
	}
	// In this order each row of x is read from left to right.
	slices.SortStableFunc(entries, func(a, b entry) int { return int(a.index - b.index) })
	parallel.Ranges(m.rows, 64, func(lo, hi int) {
		sums := make([][4]float64, len(s))
		// Four rows share each read of s. A short last group repeats its final row.
		for i := lo; i < hi; i += 4 {
			x0, x1, x2, x3 := x.row(i), x.row(min(i+1, hi-1)), x.row(min(i+2, hi-1)), x.row(min(i+3, hi-1))
			clear(sums)
			for _, e := range entries {
				sum := &sums[e.column]
				sum[0] += e.value * x0[e.index]
				sum[1] += e.value * x1[e.index]
				sum[2] += e.value * x2[e.index]
				sum[3] += e.value * x3[e.index]
			}
			for r := range min(4, hi-i) {
				row := m.row(i + r)
				for j := range sums {
					row[j] += alpha * sums[j][r]
				}
			}
		}
	})
}
