package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets the heap double between collections. A crawl throws away its pages far
// faster than its heap grows, so a small one would be collected every few pages,
// and a large one would take twice the memory that it needs.
//
// So the heap may always grow by leastHeadroom. Beyond that it grows by a share that
// shrinks as the heap nears what a laptop can spare, at the price of more collections.
const (
	leastHeadroom, spareMemory = 160 << 20, 2000 << 20 // bytes
	leastGrowth, usualGrowth   = 15, 70                // percent
)

// paceCollector sets the heap's growth by its present size, and does so again after each collection.
func paceCollector() {
	const smallestHeap = 4 << 20 // The runtime never assumes less.
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	size := int64(max(smallestHeap, live[0].Value.Uint64()))
	growth := min(usualGrowth, 100*(spareMemory-size)/size)
	debug.SetGCPercent(int(max(leastGrowth, growth, 100*leastHeadroom/size)))

	// Nothing refers to this, so the next collection frees it. It is too large to share its place with another object.
	type marker [64]byte
	runtime.AddCleanup(new(marker), func(struct{}) { paceCollector() }, struct{}{})
}
