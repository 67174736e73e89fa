//go:build !purego

package gemm

// kernels lists what this processor can run, fastest first. Every arm64 processor has NEON.
func kernels() []kernel {
	return []kernel{{name: "neon", rows: 4, cols: 12, tile: tileNEON}, portable}
}

// tileNEON adds the product of a panel of A and one of B to a 4 × 12 tile of C.
//
//go:noescape
func tileNEON(depth int, a, b, c []float64, stride int)
