package gemm

// Ddot returns x·y.
func (impl implementation) Ddot(n int, x []float64, incX int, y []float64, incY int) float64 {
	if impl.kernel.dot == nil || incX != 1 || incY != 1 || n < vectorChunk {
		return impl.Implementation.Ddot(n, x, incX, y, incY)
	}
	whole := n - n%vectorChunk
	sum := impl.kernel.dot(x[:whole], y[:whole])
	for i := whole; i < n; i++ {
		sum += x[i] * y[i]
	}
	return sum
}

// Daxpy adds alpha·x to y.
func (impl implementation) Daxpy(n int, alpha float64, x []float64, incX int, y []float64, incY int) {
	if impl.kernel.axpy == nil || incX != 1 || incY != 1 || n < vectorChunk {
		impl.Implementation.Daxpy(n, alpha, x, incX, y, incY)
		return
	}
	whole := n - n%vectorChunk
	impl.kernel.axpy(alpha, x[:whole], y[:whole])
	for i := whole; i < n; i++ {
		y[i] += alpha * x[i]
	}
}
