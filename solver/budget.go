package solver

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/siterank/siterank/internal/numeric/sysmem"
)

// budget accounts for an algebraic method's memory before it is allocated.
type budget struct {
	limit, used, peak int64
	source            string // of the limit
}

func newBudget(maxMemory int64) *budget {
	// The other half is left to the crawl and the collector.
	if half := sysmem.Limit() / 2; half < maxMemory {
		return &budget{limit: half, source: "half of this machine's memory"}
	}
	return &budget{limit: maxMemory, source: "max-memory"}
}

func (b *budget) free() int64 { return b.limit - b.used }

func (b *budget) take(bytes int64) error {
	if bytes > b.free() {
		return givenUp(fmt.Sprintf("it would need %s, more than %s (%s)",
			humanize.IBytes(uint64(b.used+bytes)), b.source, humanize.IBytes(uint64(b.limit))))
	}
	b.used += bytes
	b.peak = max(b.peak, b.used)
	return nil
}

func (b *budget) give(bytes int64) { b.used -= bytes }

// givenUp is the reason why an algebraic method leaves the work to an iterative one.
type givenUp string

func (g givenUp) Error() string { return string(g) }
