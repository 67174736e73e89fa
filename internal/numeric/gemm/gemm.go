// Package gemm is gonum's BLAS with a faster matrix product.
//
// The product follows Goto and van de Geijn. Both operands are copied into
// panels in the order that they will be read. A panel of A stays in the L1
// cache while a block of B streams from L2, and a micro-kernel holds one tile of
// C in registers for the whole of their sum. Each element is summed in one fixed
// order, so results do not depend on the number of processors.
package gemm

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/siterank/siterank/internal/numeric/parallel"
)

//go:generate go run ./gen -out kernel_amd64.s -stubs stubs_amd64.go -pkg gemm

const (
	blockDepth = 256  // terms of the sum in a panel
	blockWidth = 168  // columns of B in a block: 384 KiB, which fits L2
	blockRows  = 2016 // rows of A packed at a time: 4 MiB, which fits L3
	taskRows   = 504  // rows in a task, when there are too few column blocks to share out
	maxTile    = 8 * 24
)

// BLAS returns the fastest implementation that this processor can run.
func BLAS() blas.Float64 { return implementation{kernel: kernels()[0]} }

type implementation struct {
	gonum.Implementation
	kernel kernel
}

// Dgemm computes C = alpha·op(A)·op(B) + beta·C for row-major matrices.
func (impl implementation) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int,
	b []float64, ldb int, beta float64, c []float64, ldc int,
) {
	if impl.kernel.tile == nil || m <= 0 || n <= 0 || k <= 0 || alpha == 0 {
		impl.Implementation.Dgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		return
	}
	// The micro-kernels check no bounds.
	if ldc < n || len(c) < (m-1)*ldc+n {
		panic("gemm: insufficient length of c")
	}
	impl.scale(m, n, beta, c, ldc)
	left, right := newOperand(a, lda, tA == blas.NoTrans), newOperand(b, ldb, tB != blas.NoTrans)
	for i := 0; i < m; i += blockRows {
		for p := 0; p < k; p += blockDepth {
			impl.kernel.addProduct(product{
				rows: min(blockRows, m-i), cols: n, depth: min(blockDepth, k-p), alpha: alpha,
				a: left.from(i, p), b: right.from(0, p), c: c[i*ldc:], stride: ldc,
			})
		}
	}
}

func (impl implementation) scale(m, n int, beta float64, c []float64, ldc int) {
	if beta == 1 {
		return
	}
	parallel.Ranges(m, 1+(1<<16)/n, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if row := c[i*ldc : i*ldc+n]; beta == 0 {
				clear(row)
			} else {
				impl.Dscal(n, beta, row, 1)
			}
		}
	})
}

// product is one cache block of the work: c += alpha·a·b.
type product struct {
	rows, cols, depth int
	alpha             float64
	a, b              operand
	c                 []float64
	stride            int
}

func (k kernel) addProduct(p product) {
	packedA := rowPanels.get()
	defer rowPanels.put(packedA)
	parallel.Ranges(p.rows, taskRows, func(lo, hi int) {
		p.a.from(lo, 0).pack(packedA.data[lo*p.depth:], hi-lo, p.depth, k.rows, p.alpha)
	})

	colBlocks, rowsPerTask := parallel.Count(p.cols, blockWidth), blockRows
	if colBlocks < 8 {
		rowsPerTask = taskRows
	}
	parallel.Ranges(colBlocks*parallel.Count(p.rows, rowsPerTask), 1, func(task, _ int) {
		firstCol, firstRow := task%colBlocks*blockWidth, task/colBlocks*rowsPerTask
		cols, endRow := min(blockWidth, p.cols-firstCol), min(firstRow+rowsPerTask, p.rows)
		packedB := columnPanels.get()
		defer columnPanels.put(packedB)
		p.b.from(firstCol, 0).pack(packedB.data, cols, p.depth, k.cols, 1)
		for i := firstRow; i < endRow; i += k.rows {
			for j := 0; j < cols; j += k.cols {
				a, b, c := packedA.data[i*p.depth:], packedB.data[j*p.depth:], p.c[i*p.stride+firstCol+j:]
				if i+k.rows <= endRow && j+k.cols <= cols {
					k.tile(p.depth, a, b, c, p.stride)
					continue
				}
				edge := packedB.edge[:k.rows*k.cols]
				clear(edge)
				k.tile(p.depth, a, b, edge, k.cols)
				for r := range min(k.rows, endRow-i) {
					for s := range min(k.cols, cols-j) {
						c[r*p.stride+s] += edge[r*k.cols+s]
					}
				}
			}
		}
	})
}
