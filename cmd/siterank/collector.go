package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets the heap double between collections. A crawl throws away its pages far
// faster than its heap grows, so a small one would be collected every few pages,
// and a large one would take twice the memory that it needs.
const (
	leastHeadroom = 160 << 20 // bytes
	leastGrowth   = 25        // percent
)

// paceCollector sets the heap's growth by its present size, and does so again after each collection.
func paceCollector() {
	const smallestHeap = 4 << 20 // The runtime never assumes less.
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(max(leastGrowth, int(100*leastHeadroom/max(smallestHeap, live[0].Value.Uint64()))))

	// Nothing refers to this, so the next collection frees it. It is too large to share its place with another object.
	type marker [64]byte
	runtime.AddCleanup(new(marker), func(struct{}) { paceCollector() }, struct{}{})
}
