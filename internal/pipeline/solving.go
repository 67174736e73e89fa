package pipeline

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/solver"
)

// solving is the solver at work beside a crawl.
type solving struct {
	blocks *blockQueue
	stages *errgroup.Group
	result *solver.Result
}

// startSolving does not heed the end of ctx, because what an interrupted crawl fetched is still ranked.
func startSolving(ctx context.Context, options solver.Options) *solving {
	stages, ctx := errgroup.WithContext(context.WithoutCancel(ctx))
	s := &solving{blocks: newBlockQueue(), stages: stages}
	stages.Go(func() error { return s.blocks.pump(ctx) })
	stages.Go(func() (err error) {
		s.result, err = solver.Stream(ctx, s.blocks.out, options)
		return err
	})
	return s
}

func (s *solving) add(block solver.Block) { s.blocks.push(block) }

// finish says that no more blocks come, and waits for the ranks.
func (s *solving) finish() (*solver.Result, error) {
	s.blocks.close()
	err := s.stages.Wait()
	return s.result, err
}
