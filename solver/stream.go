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

	forecast   forecast
	checkpoint checkpoint
	estimate   []float64 // an iterative method's ranks of the first pages
	iterated   Method    // the method that made them
}

func newStream(o Options) *stream {
	s := &stream{options: o, iterated: Krylov}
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
	if method := s.iterating().Method; method != Auto {
		return method
	}
	return s.iterated
}

// cachedLinks is about how many links fit the processor's cache.
const cachedLinks = 2_000_000

// iterating returns the options for an iteration. While the links fit the processor's
// cache, Krylov's few passes beat power iteration's many, and need no second core.
func (s *stream) iterating() Options {
	o := s.options
	if o.Method == Auto && s.history.links <= cachedLinks {
		o.Method = Krylov
	}
	return o
}

func (s *stream) add(ctx context.Context, block Block) error {
	start := time.Now()
	if err := s.history.add(block); err != nil {
		return err
	}
	s.forecast.notePace(block)
	if s.exact != nil {
		if err := s.fallBackOn(s.addExactly(ctx, block)); err != nil {
			return err
		}
	}
	if s.exact == nil && block.Expected > 0 && s.hasTimeToRefresh(block) {
		if err := s.refreshEstimate(ctx, block.Expected); err != nil {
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

func (s *stream) addExactly(ctx context.Context, block Block) error {
	// A trial just before the end would only delay the ranks.
	if s.isChoosing() && (block.Expected >= latestPreparation || s.forecast.measuredAt == 0) {
		if err := s.tryIteration(ctx); err != nil {
			return err
		}
	}
	due := s.scheduleFor(block)
	if err := s.exact.add(ctx, block, s.history.shares, due); err != nil {
		return err
	}
	if s.isChoosing() {
		if err := s.checkProspects(block.Expected, due); err != nil {
			return err
		}
	}
	s.takeCheckpoint(block.Expected)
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

// fallBack keeps the work done so far as the iteration's start. Auto has a start
// from its trials, and stays Auto, so as to take the iteration that suits the graph.
func (s *stream) fallBack(why givenUp) {
	s.reason = fmt.Sprintf("%s stopped at %d pages because %s", s.method(), s.pages(), why)
	if len(s.checkpoint.ranks) > len(s.estimate) {
		s.estimate = s.checkpoint.ranks
	}
	ranked := len(s.exact.nodeOf)
	if s.estimate == nil && ranked > 0 && slices.Max(s.history.teleport()[:ranked]) > 0 {
		s.estimate = normalize(s.exact.solve(s.history.teleport()[:ranked]))
	}
	if s.options.Method != Auto {
		s.options.Method = s.method().fallback()
	}
	s.exact = nil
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
	if s.exact == nil {
		if result, err = s.finishIterating(ctx, teleport); err != nil {
			return nil, err
		}
	}
	result.Reason, result.Ready = cmp.Or(s.reason, result.Reason), time.Now()
	result.Busy = s.busy + result.Ready.Sub(start)
	result.Graph = s.history.join()
	return result, validate(ctx, result.Graph, s.options, teleport, result)
}

func (s *stream) finishIterating(ctx context.Context, teleport []float64) (*Result, error) {
	result, err := s.iterate(ctx, s.iterating())
	if err == nil && !result.Converged && s.options.Method == Auto {
		return rescue(ctx, s.history.join(), s.options, teleport, result)
	}
	return result, err
}

func (s *stream) finishExactly(ctx context.Context, teleport []float64) (*Result, error) {
	if s.exact == nil {
		return nil, nil
	}
	if s.isChoosing() {
		if err := s.checkWorkLeft(); err != nil {
			return nil, err
		}
	}
	if err := s.exact.inverse.finish(ctx); err != nil {
		return nil, err
	}
	return s.exact.certify(&s.history, s.exact.solve, teleport, s.solveFromCheckpoint(teleport), s.options.goal())
}
