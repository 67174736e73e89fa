package solver

import (
	"context"
	"slices"
)

// The most work, in-links × out-links, spent on eliminating a node. While pages
// still come it is low, as each must be substituted through the fill. Just before
// the core is inverted it is high, as a node costs far more there.
const (
	dearestInStream = 4096
	dearestAtEnd    = 16384
)

// eliminateCheap eliminates settled nodes, cheapest first to within a factor of two.
func (f *factors) eliminateCheap(ctx context.Context, dearest int) error {
	for limit := 0; limit <= dearest; {
		if err := ctx.Err(); err != nil {
			return err
		}
		before := len(f.candidates)
		var err error
		f.candidates = slices.DeleteFunc(f.candidates, func(id int32) bool {
			if n := &f.all[id]; err != nil || int(n.inCount)*n.out.count > limit {
				return false
			}
			f.eliminate(id)
			err = f.charge()
			if err == nil {
				err = f.schedule.hasTimeFor(0)
			}
			return true
		})
		if err != nil {
			return err
		}
		// A pass that cleared many has made others cheap.
		if cleared := before - len(f.candidates); cleared*32 <= before {
			limit = max(1, 2*limit)
		}
	}
	return nil
}

func (f *factors) eliminate(k int32) {
	n := &f.all[k]
	n.place = int32(len(f.eliminated))
	p := pivot{id: k, scale: 1 / (1 - n.self), lower: f.lowers.carve(n.out.count), upper: f.uppers.carve(len(n.upper.index))}
	p.upper = column{append(p.upper.index, n.upper.index...), append(p.upper.value, n.upper.value...)}
	for target, weight := range n.out.all {
		p.lower.add(target, weight*p.scale)
		f.all[target].inCount--
	}
	for _, j := range n.sources {
		source := &f.all[j]
		if !source.isActive() {
			continue
		}
		weight := source.out.take(k)
		source.upper.add(k, weight)
		source.out.reserve(len(p.lower.index))
		for i, target := range p.lower.index {
			f.connect(j, target, weight*p.lower.value[i])
		}
	}
	f.eliminated = append(f.eliminated, p)
	n.out, n.sources, n.upper = flowSet{}, nil, column{}
}

// connect adds a flow between two active nodes. The source must have room.
func (f *factors) connect(from, to int32, weight float64) {
	if source := &f.all[from]; from == to {
		source.self += weight
	} else if source.out.add(to, weight) {
		target := &f.all[to]
		target.sources = append(target.sources, from)
		target.inCount++
		f.entries++
	}
}
