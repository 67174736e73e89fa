//go:build !(amd64 || arm64) || purego

package gemm

func kernels() []kernel { return []kernel{portable} }
