package solver

import (
	"gonum.org/v1/gonum/blas"

	"github.com/siterank/siterank/internal/numeric/gemm"
	"github.com/siterank/siterank/internal/numeric/parallel"
)

var kernel = gemm.BLAS()

// matrix is a dense, row-major matrix or a view of part of one.
type matrix struct {
	rows, cols, stride int
	data               []float64
}

// reshape returns a zeroed matrix, in m's storage if that is large enough.
func (m matrix) reshape(rows, cols int) matrix {
	stride := max(1, cols)
	if cap(m.data) < rows*stride {
		return matrix{rows, cols, stride, make([]float64, rows*stride, rows*stride*5/4)}
	}
	m = matrix{rows, cols, stride, m.data[:rows*stride]}
	clear(m.data)
	return m
}

func (m matrix) row(i int) []float64 { return m.data[i*m.stride:][:m.cols] }

func (m matrix) view(row, col, rows, cols int) matrix {
	return matrix{rows, cols, m.stride, m.data[min(row*m.stride+col, len(m.data)):]}
}

func (m matrix) copyFrom(src matrix) {
	parallel.Ranges(m.rows, 256, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			copy(m.row(i), src.row(i))
		}
	})
}

// product sets m = alpha·a·b + beta·m.
func (m matrix) product(alpha float64, a, b matrix, beta float64) {
	if m.rows > 0 && m.cols > 0 && a.cols > 0 {
		kernel.Dgemm(blas.NoTrans, blas.NoTrans, m.rows, m.cols, a.cols,
			alpha, a.data, a.stride, b.data, b.stride, beta, m.data, m.stride)
	}
}

// times returns m·x.
func (m matrix) times(x []float64) []float64 {
	y := make([]float64, m.rows)
	parallel.Ranges(m.rows, 1+(1<<16)/(1+m.cols), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			y[i] = kernel.Ddot(m.cols, m.row(i), 1, x, 1)
		}
	})
	return y
}

// leftTimes returns xᵀ·m.
func (m matrix) leftTimes(x []float64) []float64 {
	y := make([]float64, m.cols)
	for i := 0; i < m.rows && m.cols > 0; i++ {
		kernel.Daxpy(m.cols, x[i], m.row(i), 1, y, 1)
	}
	return y
}

// invert replaces m by its inverse: the block formula on two halves, down to a
// size where Gauss-Jordan elimination is faster. Neither needs to pivot, as m
// is diagonally dominant by columns.
func (m matrix) invert() {
	const smallest = 24
	if m.rows <= smallest {
		m.gaussJordan()
		return
	}
	n, b := m.rows/2, m.rows-m.rows/2
	inverse, phi, theta, h := m.view(0, 0, n, n), m.view(0, n, n, b), m.view(n, 0, b, n), m.view(n, n, b, b)
	inverse.invert()
	p, q := matrix{}.reshape(n, b), matrix{}.reshape(b, n)
	p.product(1, inverse, phi, 0)
	q.product(1, theta, inverse, 0)
	h.product(-1, q, phi, 1)
	h.invert()
	m.border(p, q)
}

// border completes the Frobenius formula. m holds B⁻¹ at its upper left and H⁻¹
// at its lower right; p is B⁻¹Φ and q is ΘB⁻¹. It becomes
//
//	| B⁻¹ + p·H⁻¹·q   −p·H⁻¹ |
//	| −H⁻¹·q           H⁻¹   |
func (m matrix) border(p, q matrix) {
	n, b := p.rows, p.cols
	hInverse, lowerLeft := m.view(n, n, b, b), m.view(n, 0, b, n)
	lowerLeft.product(-1, hInverse, q, 0)
	m.view(0, n, n, b).product(-1, p, hInverse, 0)
	m.view(0, 0, n, n).product(-1, p, lowerLeft, 1)
}

func (m matrix) gaussJordan() {
	for k := range m.rows {
		pivotRow := m.row(k)
		scale := 1 / pivotRow[k]
		pivotRow[k] = 1
		for j := range pivotRow {
			pivotRow[j] *= scale
		}
		for i := range m.rows {
			row := m.row(i)
			if factor := row[k]; i != k && factor != 0 {
				row[k] = 0
				for j, value := range pivotRow {
					row[j] -= factor * value
				}
			}
		}
	}
}
