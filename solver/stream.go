package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"
)

// Stream ranks a graph while it arrives, and returns once blocks is closed.
func Stream(ctx context.Context, blocks <-chan Block, o Options) (*Result, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if o.Teleport != nil {
		return nil, errors.New("a stream takes no teleport weights: list its teleport targets in the blocks")
	}
	s := newStream(o)
	for {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case block, open := <-blocks:
			if !open {
				return s.finish(ctx)
			}
			if err := s.add(ctx, block); err != nil {
				return nil, err
			}
		}
	}
}

type stream struct {
	options Options
	history history
	exact   *algebraic // nil once the method is iterative
	reason  string
	busy    time.Duration

	checkpoint checkpoint
	estimate   []float64 // an iterative method's ranks of the first pages
}

// Auto leaves the algebraic method when it lags this far behind the blocks, or
// when the stream ends with this many pages still to invert.
const (
	longestLag    = 3 * time.Second
	mostAfterward = 1500
)

func newStream(o Options) *stream {
	s := &stream{options: o}
	if o.Method == Auto || o.Method.isAlgebraic() {
		s.exact = newAlgebraic(o)
	}
	return s
}

func (s *stream) pages() int { return len(s.history.shares) }

func (s *stream) method() Method {
	if s.exact != nil {
		return s.exact.method
	}
	return s.options.Method
}

func (s *stream) add(ctx context.Context, block Block) error {
	start := time.Now()
	if err := s.history.add(block); err != nil {
		return err
	}
	if s.options.Method == Auto && !block.Sent.IsZero() && start.Sub(block.Sent) > longestLag && s.exact.inverse.unfinished() > 0 {
		s.fallBack(givenUp("it could not keep up with the crawl"))
	}
	if s.exact != nil {
		if err := s.fallBackOn(s.exact.add(ctx, block, s.history.shares)); err != nil {
			return err
		}
	}
	if s.exact != nil {
		s.takeCheckpoint(block.Expected)
	} else if block.Expected > 0 {
		if err := s.refreshEstimate(ctx); err != nil {
			return err
		}
	}
	took := time.Since(start)
	s.busy += took
	if s.options.OnBlock != nil {
		s.options.OnBlock(Progress{Pages: s.pages(), Method: s.method(), Took: took, Ranks: func() []float64 { return s.liveRanks(ctx) }})
	}
	return nil
}

// fallBackOn turns to an iterative method if err is the algebraic one giving
// up. It returns any other error.
func (s *stream) fallBackOn(err error) error {
	why, gaveUp := errors.AsType[givenUp](err)
	if !gaveUp {
		return err
	}
	s.fallBack(why)
	return nil
}

// fallBack keeps the work done so far as the iteration's start.
func (s *stream) fallBack(why givenUp) {
	s.reason = fmt.Sprintf("%s stopped at %d pages because %s", s.method(), s.pages(), why)
	if ranked := len(s.exact.nodeOf); ranked > 0 && slices.Max(s.history.teleport()[:ranked]) > 0 {
		s.estimate = normalize(s.exact.solve(s.history.teleport()[:ranked]))
	}
	s.options.Method, s.exact = s.method().fallback(), nil
}

func (s *stream) finish(ctx context.Context) (*Result, error) {
	start := time.Now()
	if s.pages() == 0 {
		return nil, ErrNoPages
	}
	teleport := s.history.teleport()
	result, err := s.finishExactly(ctx, teleport)
	if err := s.fallBackOn(err); err != nil {
		return nil, err
	}
	var graph *Graph
	if s.exact == nil {
		graph = Join(s.history.blocks)
		if result, err = iterate(ctx, graph, s.options, teleport, s.warmStart()); err != nil {
			return nil, err
		}
	}
	result.Reason, result.Ready = cmp.Or(s.reason, result.Reason), time.Now()
	result.Busy = s.busy + result.Ready.Sub(start)
	if graph == nil && !s.options.SkipValidation {
		graph = Join(s.history.blocks)
	}
	return result, validate(ctx, graph, s.options, teleport, result)
}

func (s *stream) finishExactly(ctx context.Context, teleport []float64) (*Result, error) {
	if s.exact == nil {
		return nil, nil
	}
	if left := s.exact.inverse.unfinished(); s.options.Method == Auto && left > mostAfterward {
		return nil, givenUp(fmt.Sprintf("the crawl ended with %d pages still to factorise", left))
	}
	if err := s.exact.inverse.finish(ctx); err != nil {
		return nil, err
	}
	return s.exact.certify(&s.history, s.exact.solve, teleport, s.solveFromCheckpoint(teleport), s.options.goal())
}
