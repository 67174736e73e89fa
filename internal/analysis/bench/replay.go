package bench

import (
	"context"
	"runtime"
	"slices"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

// crawlOrder walks a graph breadth first from its first page, and then from each
// page that is still unseen, through the same builder as a crawl.
func crawlOrder(g *layers.Graph) []solver.Block {
	outward := g.Reversed()
	var order []int
	var visits []page.Visit
	depth := make([]int, g.Pages()) // plus one, so that 0 is unseen
	for root := range g.Pages() {
		if depth[root] == 0 {
			depth[root], order = 1, append(order, root)
		}
		for head := len(visits); head < len(order); head++ {
			from := order[head]
			for _, to := range outward.Into(from) {
				if depth[to] == 0 {
					depth[to], order = depth[from]+1, append(order, int(to))
				}
			}
			ends := head+1 == len(order) || depth[order[head+1]] > depth[from]
			visits = append(visits, page.Visit{Queued: len(order) - head - 1, EndsLayer: ends})
		}
	}

	names := make([]string, g.Pages()) // a file's own may repeat
	for number := range names {
		names[number] = strconv.Itoa(number)
	}
	var blocks []solver.Block
	builder := layers.NewBuilder(page.NofollowLose, func(block solver.Block) { blocks = append(blocks, block) })
	laterRoots := 0 // queued from the start, as a crawl would have them from a list
	for _, from := range order[1:] {
		if depth[from] == 1 {
			laterRoots++
		}
	}
	for i, visit := range visits {
		from := order[i]
		if i > 0 && depth[from] == 1 {
			laterRoots--
		}
		visit.Queued += laterRoots
		visit.Page = &page.Page{URL: names[from], Links: make([]page.Link, g.Shares[from])}
		for share := range visit.Page.Links {
			if targets := outward.Into(from); share < len(targets) {
				visit.Page.Links[share].URL = names[targets[share]]
			} else {
				visit.Page.Links[share].Nofollow = true // a lost share
			}
		}
		builder.Add(visit)
	}
	builder.Flush()
	addWeights(blocks, g.Graph, outward, order)
	return blocks
}

// addWeights gives the blocks the graph's weights and teleport targets, if it has
// any. The order maps the blocks' page numbers to the graph's.
func addWeights(blocks []solver.Block, g, outward *solver.Graph, order []int) {
	used, first := make([]bool, len(outward.Weights)), 0
	for b := range blocks {
		block := &blocks[b]
		for i := first; i < first+len(block.Shares) && g.Teleport != nil; i++ {
			if g.Teleport[order[i]] > 0 {
				block.Teleports = append(block.Teleports, int32(i))
			}
		}
		first += len(block.Shares)
		for i := 0; i < len(block.Links) && g.Weights != nil; i++ {
			from, to := order[block.Links[i].From], int32(order[block.Links[i].To])
			at, _ := slices.BinarySearch(outward.Into(from), to)
			link := int(outward.Offsets[from]) + at
			for used[link] { // A doubled link has a weight for each copy.
				link++
			}
			used[link] = true
			block.Weights = append(block.Weights, outward.Weights[link])
		}
	}
}

// replay streams the blocks at the plan's pace, and returns the wait after the last.
func (b *Bench) replay(ctx context.Context, o solver.Options) (result *solver.Result, tail time.Duration, err error) {
	runtime.GC() // so that no method pays for the one before
	blocks, solved := make(chan solver.Block), make(chan struct{}, 1)
	o.OnBlock = func(solver.Progress) { solved <- struct{}{} }
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		result, err = solver.Stream(ctx, blocks, o)
		return err
	})
	due := time.Now()
	for _, block := range b.blocks {
		due = due.Add(time.Duration(float64(len(block.Shares)) / b.Pace * float64(time.Second)))
		if b.RealTime {
			await(ctx, time.After(time.Until(due)))
		} else if now := time.Now(); due.After(now) {
			due = now
		}
		block.Sent = due
		select {
		case blocks <- block:
		case <-ctx.Done():
		}
		await(ctx, solved)
	}
	close(blocks)
	if err := group.Wait(); err != nil {
		return nil, 0, err
	}
	return result, result.Ready.Sub(due), nil
}

func await[T any](ctx context.Context, event <-chan T) {
	select {
	case <-event:
	case <-ctx.Done():
	}
}
