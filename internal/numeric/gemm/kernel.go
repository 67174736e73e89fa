package gemm

// kernel is the processor-specific part of the package.
type kernel struct {
	name       string
	rows, cols int // of a tile; they divide taskRows and blockWidth
	tile       func(depth int, a, b, c []float64, stride int)

	// dot and axpy take lengths that are multiples of vectorChunk. Where they
	// are nil, gonum's serve.
	dot  func(x, y []float64) float64
	axpy func(alpha float64, x, y []float64)
}

const vectorChunk = 16

// portable has no tile, and leaves the product to gonum. A tile in plain Go is
// slower than gonum's loops wherever gonum has assembly for them.
var portable = kernel{name: "portable"}
