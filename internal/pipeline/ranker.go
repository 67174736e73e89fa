package pipeline

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

// ranker cuts the visits into blocks, and has the solver at work on them beside the crawl.
type ranker struct {
	// builder is nil once no more blocks come.
	builder *layers.Builder
	blocks  *blockQueue
	stages  *errgroup.Group

	graph  *layers.Graph
	result *solver.Result
	err    error
}

// newRanker does not heed the end of ctx, because what an interrupted crawl fetched is still ranked.
func newRanker(ctx context.Context, model layers.Model, options solver.Options) *ranker {
	stages, ctx := errgroup.WithContext(context.WithoutCancel(ctx))
	r := &ranker{blocks: newBlockQueue(), stages: stages}
	r.builder = model.NewBuilder(r.blocks.push)
	r.builder.ForgetBlocks()
	stages.Go(func() error { return r.blocks.pump(ctx) })
	stages.Go(func() (err error) {
		r.result, err = solver.Stream(ctx, r.blocks.out, options)
		return err
	})
	return r
}

func (r *ranker) add(v page.Visit) {
	if r.builder != nil {
		r.builder.Add(v)
	}
}

// flush says that no more pages come, and waits for the ranks, so that nothing competes with them for the processors.
func (r *ranker) flush() {
	if r.builder == nil {
		return
	}
	r.builder.Flush()
	r.blocks.close()
	if r.err = r.stages.Wait(); r.err == nil {
		r.graph = r.builder.Named(r.result.Graph)
	}
	r.builder = nil
}

func (r *ranker) finish() (*layers.Graph, *solver.Result, error) {
	r.flush()
	return r.graph, r.result, r.err
}
