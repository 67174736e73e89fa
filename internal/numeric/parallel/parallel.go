// Package parallel spreads numeric loops over a pool of goroutines.
package parallel

import (
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Ranges calls work on consecutive ranges of [0, n), each of the given size
// but the last, and returns when all are done. The split does not depend on the
// number of processors, so neither does the rounding of the results.
func Ranges(n, size int, work func(lo, hi int)) {
	var next atomic.Int64
	drain := func() error {
		for {
			lo := int(next.Add(1)-1) * size
			if lo >= n {
				return nil
			}
			work(lo, min(lo+size, n))
		}
	}
	var pool errgroup.Group
	for range min(runtime.GOMAXPROCS(0), Count(n, size)) - 1 {
		pool.Go(drain)
	}
	_ = drain() // the caller works too; drain never fails
	_ = pool.Wait()
}

// Count returns how many ranges of the given size cover n items.
func Count(n, size int) int { return (n + size - 1) / size }
