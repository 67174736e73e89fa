package sysmem

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// Floats allocates a zeroed slice, on huge pages if it is large. A matrix is
// walked down its columns, which on small pages misses the TLB at every row.
func Floats(n int) []float64 {
	const hugePage, floatSize = 2 << 20, 8
	if n*floatSize < hugePage {
		return make([]float64, n)
	}
	floats := make([]float64, n+hugePage/floatSize)
	floats = floats[(-uintptr(unsafe.Pointer(&floats[0]))%hugePage)/floatSize:][:n:n]
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&floats[0])), n*floatSize), unix.MADV_HUGEPAGE) // only a hint
	return floats
}
