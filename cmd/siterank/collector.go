package main

import (
	"cmp"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"

	"github.com/siterank/siterank/internal/pipeline"
)

// Go lets the heap double between collections. A crawl throws away its pages far
// faster than its heap grows, so a small one would be collected every few pages,
// and a large one would take twice the memory that it needs.
//
// So the heap may always grow by leastHeadroom; more would cost more in page faults than it saves. Beyond that
// it grows by a share that shrinks as the heap nears what a laptop can spare, at the price of more collections.
const (
	leastHeadroom            = 64 << 20 // bytes
	leastGrowth, usualGrowth = 15, 70   // percent
	// A graph file's heap has few pointers, so collecting it often costs little.
	spareForCrawls, spareForFiles = 1850 << 20, 600 << 20 // bytes
)

// spareMemory is 0 until a command says that it is no crawl.
var spareMemory atomic.Int64

// paceCollector sets the heap's growth by its present size, and does so again after each collection.
func paceCollector() {
	const smallestHeap = 4 << 20 // The runtime never assumes less.
	size := max(smallestHeap, liveHeap())
	growth := min(usualGrowth, 100*(cmp.Or(spareMemory.Load(), spareForCrawls)-size)/size)
	debug.SetGCPercent(int(max(leastGrowth, growth, 100*leastHeadroom/size)))

	// Nothing refers to this, so the next collection frees it. It is too large to share its place with another object.
	type marker [64]byte
	runtime.AddCleanup(new(marker), func(struct{}) { paceCollector() }, struct{}{})
}

func liveHeap() int64 {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return int64(live[0].Value.Uint64())
}

// collectBeforeTheEnd starts a collection just before a crawl's last page, if it can end in time. The solver
// then gets memory that has been used before. Fresh memory's page faults can triple the wait for the ranks.
func collectBeforeTheEnd(plan *pipeline.Plan) {
	const (
		lead           = 0.2 // seconds
		markedInSecond = 1e9 // bytes
		pagesBetween   = 600 // A narrow site always seems about to end.
	)
	show, collectedAt := plan.OnProgress, 0
	plan.OnProgress = func(p pipeline.Progress) {
		show(p)
		if p.Fetched < collectedAt+pagesBetween {
			return
		}
		secondsLeft := p.Seconds * float64(p.Queued) / float64(p.Fetched)
		if secondsLeft < lead && secondsLeft > float64(liveHeap())/markedInSecond {
			collectedAt = p.Fetched
			go runtime.GC()
		}
	}
}
