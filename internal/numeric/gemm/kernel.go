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

var portable = kernel{name: "portable", rows: 2, cols: 4, tile: tilePortable}

// tilePortable keeps eight sums, which with their operands fit sixteen registers.
func tilePortable(depth int, a, b, c []float64, stride int) {
	var s00, s01, s02, s03, s10, s11, s12, s13 float64
	a, b = a[:2*depth], b[:4*depth]
	for len(a) >= 2 && len(b) >= 4 {
		s00 += a[0] * b[0]
		s01 += a[0] * b[1]
		s02 += a[0] * b[2]
		s03 += a[0] * b[3]
		s10 += a[1] * b[0]
		s11 += a[1] * b[1]
		s12 += a[1] * b[2]
		s13 += a[1] * b[3]
		a, b = a[2:], b[4:]
	}
	top, low := c[:4], c[stride:stride+4]
	top[0], top[1], top[2], top[3] = top[0]+s00, top[1]+s01, top[2]+s02, top[3]+s03
	low[0], low[1], low[2], low[3] = low[0]+s10, low[1]+s11, low[2]+s12, low[3]+s13
}
