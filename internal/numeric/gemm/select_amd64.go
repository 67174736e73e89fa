//go:build !purego

package gemm

import "golang.org/x/sys/cpu"

// kernels lists what this processor can run, fastest first.
func kernels() []kernel {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return []kernel{portable}
	}
	avx2 := kernel{name: "avx2", rows: 4, cols: 12, tile: tileAVX2, dot: dotAVX2, axpy: axpyAVX2}
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ {
		return []kernel{avx2, portable}
	}
	avx512 := kernel{name: "avx512", rows: 8, cols: 24, tile: tileAVX512, dot: dotAVX2, axpy: axpyAVX2}
	return []kernel{avx512, avx2, portable}
}
