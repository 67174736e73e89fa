package pipeline

import (
	"context"
	"sync"

	"github.com/siterank/siterank/solver"
)

// blockQueue is a channel without a size limit, so that a slow solver never
// stalls the crawl. A waiting block costs eight bytes a link.
type blockQueue struct {
	out  chan solver.Block
	wake chan struct{}

	mu      sync.Mutex
	waiting []solver.Block
}

func newBlockQueue() *blockQueue {
	return &blockQueue{out: make(chan solver.Block), wake: make(chan struct{}, 1)}
}

func (q *blockQueue) push(block solver.Block) {
	q.mu.Lock()
	q.waiting = append(q.waiting, block)
	q.mu.Unlock()
	select {
	case q.wake <- struct{}{}:
	default:
	}
}

func (q *blockQueue) close() { close(q.wake) }

// pump feeds out until the queue is closed and empty.
func (q *blockQueue) pump(ctx context.Context) error {
	defer close(q.out)
	for range q.wake {
		q.mu.Lock()
		blocks := q.waiting
		q.waiting = nil
		q.mu.Unlock()
		for _, block := range blocks {
			select {
			case q.out <- block:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
	}
	return nil
}
