package main

import (
	"fmt"
	"maps"
	"slices"

	"golang.org/x/sys/cpu"
)

// openBLASCores lists the kernels to try. OpenBLAS does not always pick its
// fastest one on a processor that is newer than itself.
func openBLASCores() [][]string {
	cores := [][]string{nil}
	if cpu.X86.HasAVX2 {
		cores = append(cores, []string{"OPENBLAS_CORETYPE=Haswell"})
	}
	if cpu.X86.HasAVX512F {
		cores = append(cores, []string{"OPENBLAS_CORETYPE=SkylakeX"})
	}
	return cores
}

// openBLAS returns the seconds of a task under OpenBLAS's fastest kernel.
func (l *lab) openBLAS(args ...string) (float64, error) {
	var times []float64
	for _, env := range openBLASCores() {
		figures, err := l.peer(env, args...)
		if err != nil {
			return 0, err
		}
		times = append(times, figures[0])
	}
	return slices.Min(times), nil
}

func kernelSuite(l *lab) error {
	const flops = 2 * 2000 * 2000 * 2000
	seconds := samples{}
	for range rounds {
		ours, err := l.goBenchmarks("./internal/numeric/gemm", "Dgemm")
		if err != nil {
			return err
		}
		if ours["OpenBLAS"], err = l.openBLAS("dgemm", "2000"); err != nil {
			return err
		}
		for name, figure := range ours {
			seconds.add(name, figure)
		}
	}
	header("Product, n = 2000", "GFLOP/s", "Share of OpenBLAS")
	for _, name := range slices.Sorted(maps.Keys(seconds)) {
		fmt.Printf("| %s | %.1f | %.0f%% |\n", name, flops/seconds.median(name)/1e9, 100*seconds.median("OpenBLAS")/seconds.median(name))
	}
	return nil
}
