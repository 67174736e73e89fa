package solver

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// ErrNoPages is returned for a graph without pages, which has no ranking.
var ErrNoPages = errors.New("the graph has no pages")

// Stream ranks a graph while it arrives, and returns once blocks is closed.
func Stream(ctx context.Context, blocks <-chan Block, o Options) (*Result, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if o.Teleport != nil {
		return nil, errors.New("a stream takes no teleport weights")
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
	options Options // its Method is the one now in use
	history history
	exact   *algebraic // nil once the method is iterative
	reason  string
	busy    time.Duration

	estimate []float64 // an iterative method's ranks of the first pages
}

func newStream(o Options) *stream {
	s := &stream{options: o}
	if o.Method == Auto {
		s.options.Method = Frobenius
	}
	if s.options.Method == Frobenius {
		s.exact = newAlgebraic(s.options.Method, o)
	}
	return s
}

func (s *stream) add(ctx context.Context, block Block) error {
	start := time.Now()
	if err := s.history.add(block); err != nil {
		return err
	}
	if s.exact != nil {
		if err := s.fallBackOn(s.exact.add(ctx, block, s.history.shares)); err != nil {
			return err
		}
	}
	if s.exact == nil && block.Expected > 0 {
		if err := s.refreshEstimate(ctx); err != nil {
			return err
		}
	}
	took := time.Since(start)
	s.busy += took
	if s.options.OnBlock != nil {
		s.options.OnBlock(Progress{Pages: len(s.history.shares), Method: s.options.Method, Took: took, Ranks: s.liveRanks})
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
	s.reason = fmt.Sprintf("%s stopped at %d pages because %s", s.options.Method, len(s.history.shares), why)
	s.options.Method, s.exact = Power, nil
	return nil
}

// refreshEstimate gives an iterative method a head start, and the user live
// ranks, each time the graph has grown by an eighth.
func (s *stream) refreshEstimate(ctx context.Context) error {
	pages := len(s.history.shares)
	if pages <= len(s.estimate)*9/8 {
		return nil
	}
	rough := s.options
	rough.MaxIterations, rough.Tolerance, rough.OnIteration = 30, 1e-6, nil
	result, err := iterate(ctx, Join(s.history.blocks), rough, uniform(pages), s.warmStart())
	if err == nil {
		s.estimate = result.Ranks
	}
	return err
}

// warmStart extends the estimate to the pages that have arrived since.
func (s *stream) warmStart() []float64 {
	x := uniform(len(s.history.shares))
	// At damping 1 the result can depend on the start.
	if s.options.Damping == 1 {
		return x
	}
	for page := range x {
		x[page] *= 1 - s.options.Damping
		if page < len(s.estimate) && s.estimate[page] > 0 {
			x[page] = s.estimate[page]
		}
	}
	return normalize(x)
}

func (s *stream) liveRanks() []float64 {
	if s.exact == nil {
		return s.warmStart()
	}
	return normalize(s.exact.solve(uniform(len(s.history.shares))))
}

func (s *stream) finish(ctx context.Context) (*Result, error) {
	start := time.Now()
	if len(s.history.shares) == 0 {
		return nil, ErrNoPages
	}
	teleport := uniform(len(s.history.shares))
	var result *Result
	var graph *Graph
	var err error
	if s.exact != nil {
		if err = s.exact.inverse.finish(ctx); err == nil {
			result, err = s.exact.rank(&s.history, teleport, s.options.goal())
		}
		if err := s.fallBackOn(err); err != nil {
			return nil, err
		}
	}
	if s.exact == nil {
		graph = Join(s.history.blocks)
		if result, err = iterate(ctx, graph, s.options, teleport, s.warmStart()); err != nil {
			return nil, err
		}
	}
	result.Reason, result.Ready = s.reason, time.Now()
	result.Busy = s.busy + result.Ready.Sub(start)
	if graph == nil && !s.options.SkipValidation {
		graph = Join(s.history.blocks)
	}
	return result, validate(ctx, graph, s.options, teleport, result)
}
