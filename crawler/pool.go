package crawler

import (
	"context"
	"sync"
	"time"
)

// lookahead is how many URLs wait for each worker, so that none idles while
// the walk is busy reporting.
const lookahead = 4

// pool fetches URLs on a fixed number of goroutines. Only the walk calls its methods.
type pool struct {
	jobs    chan job
	results chan result
	unsent  []job
	open    int // requested and not yet received
	ticker  *time.Ticker
	cancel  context.CancelFunc
	workers sync.WaitGroup
}

type job struct {
	entry    *entry
	question question
}

type result struct {
	entry  *entry
	answer *answer
}

func startPool(ctx context.Context, size int, fetch func(context.Context, question) *answer) *pool {
	ctx, cancel := context.WithCancel(ctx)
	p := &pool{jobs: make(chan job, lookahead*size), results: make(chan result, lookahead*size), cancel: cancel}
	p.ticker = time.NewTicker(earlyInterval)
	for range size {
		p.workers.Go(func() {
			for j := range p.jobs {
				if ctx.Err() != nil {
					return
				}
				answer := fetch(ctx, j.question)
				if ctx.Err() != nil {
					return // the answer may be cut short
				}
				select {
				case p.results <- result{j.entry, answer}:
				case <-ctx.Done():
				}
			}
		})
	}
	return p
}

func (p *pool) hasRoom() bool { return p.open < cap(p.jobs) }

func (p *pool) request(e *entry, q question) {
	p.open++
	p.unsent = append(p.unsent, job{e, q})
}

// receive sends out what was requested and waits for one result, or gives an empty one at a tick.
func (p *pool) receive(ctx context.Context) (result, error) {
	for len(p.unsent) > 0 && len(p.jobs) < cap(p.jobs) && ctx.Err() == nil {
		p.jobs <- p.unsent[0]
		p.unsent = p.unsent[1:]
	}
	select {
	case r := <-p.results:
		p.open--
		return r, nil
	case <-p.ticker.C:
		return result{}, nil
	case <-ctx.Done():
		return result{}, ctx.Err()
	}
}

// arrived returns the results that are waiting.
func (p *pool) arrived() []result {
	results := make([]result, len(p.results))
	for i := range results {
		results[i] = <-p.results
	}
	return results
}

func (p *pool) stop() {
	p.ticker.Stop()
	p.cancel()
	close(p.jobs)
	p.workers.Wait()
}
