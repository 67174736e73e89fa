package solver

import (
	"context"
	"math"

	"github.com/siterank/siterank/internal/numeric/parallel"
)

// At damping 1 a periodic graph never settles under full steps, so after this
// many the iteration takes half steps, which have the same fixed point.
const fullStepsUndamped = 200

// power repeats x ← αPᵀx + c·v, where c is the rank that no link carries. The
// step is the residual of the estimate before it, so stopping costs nothing.
// One pass does all of an iteration's work, in runs of pages of equal cost.
func (it *iteration) power(ctx context.Context) error {
	g, x, n := it.graph, it.x, it.graph.Pages()
	weight, leak := make([]float64, n), g.carriedParts()
	sent, nextSent := make([]float64, n), make([]float64, n)
	it.memory = 6 * 8 * int64(n)
	var teleported compensated
	for page, carried := range leak {
		weight[page] = g.sendRate(it.Damping, page)
		leak[page] = 1 - it.Damping*carried
		sent[page] = x[page] * weight[page]
		teleported.add(x[page] * leak[page])
	}
	goal := it.residualGoal()
	if it.Damping == 1 {
		goal = it.goal()
	}

	cuts, previous := g.evenCuts(), math.Inf(1)
	steps, leaks := make([]float64, len(cuts)-1), make([]float64, len(cuts)-1)
	floor := roundingFloor{least: math.Inf(1)}
	for c := teleported.sum; it.passes < it.limit && !it.settled; c = total(leaks) {
		if err := ctx.Err(); err != nil {
			return err
		}
		halve := it.Damping == 1 && it.passes >= fullStepsUndamped && !it.goesOn || floor.isNear
		parallel.Ranges(len(steps), 1, func(part, _ int) {
			var step float64
			var leaked compensated
			for page := cuts[part]; page < cuts[part+1]; page++ {
				next := c * it.teleport[page]
				switch row := g.Into(page); {
				case g.Weights != nil:
					next += gatherWeighted(sent, row, g.weightsInto(page))
				case len(row) < longRow:
					next += gather(sent, row)
				default:
					next += gatherLong(sent, row)
				}
				step += math.Abs(next - x[page])
				if halve {
					next = (next + x[page]) / 2
				}
				x[page], nextSent[page] = next, next*weight[page]
				leaked.add(next * leak[page])
			}
			steps[part], leaks[part] = step, leaked.sum
		})
		sent, nextSent = nextSent, sent
		it.endPass()
		if it.goesOn {
			continue
		}
		step := total(steps)
		it.settled = step <= goal
		if it.Method == Auto && !it.settled && isSlow(it.passes, previous, step, goal) {
			break
		}
		if it.Damping < 1 && floor.isReached(step) {
			break
		}
		previous = step
	}
	return nil
}

// isSlow says from the last two steps that a Krylov method, for all its setting
// up, would finish sooner.
func isSlow(passes int, previous, step, goal float64) bool {
	const firstLook, worthwhile = 4, 45
	return passes >= firstLook && step*math.Pow(step/previous, worthwhile) > goal
}

// roundingFloor notices when rounding keeps the steps from shrinking, as below
// damping 1 each is otherwise smaller than the last. The cause is mostly rank
// that swings between pages, which half steps calm. If they do not help either,
// further steps are of no use.
type roundingFloor struct {
	least  float64
	idle   int // steps since the least
	isNear bool
}

func (f *roundingFloor) isReached(step float64) bool {
	const beforeHalving, beforeGivingUp = 20, 500
	f.idle++
	if step < f.least {
		f.least, f.idle = step, 0
	}
	f.isNear = f.isNear || f.idle >= beforeHalving
	return f.idle >= beforeGivingUp
}
