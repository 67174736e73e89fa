package solver

import (
	"container/heap"
	"slices"
	"time"
)

// admitInTime declines a border that would take too long at the pace of the one before.
// A last page with thousands of links can cost more than a whole iteration.
func (f *factors) admitInTime(b border) error {
	flows := time.Duration(len(b.flows))
	if err := f.schedule.hasTimeFor(f.perFlow * flows); err != nil {
		return err
	}
	start := time.Now()
	err := f.admit(b)
	f.perFlow = time.Since(start) / max(1, flows)
	return err
}

// admit takes in a border's nodes. Their links to eliminated nodes are
// substituted through the factors.
func (f *factors) admit(b border) error {
	first := int32(len(f.all))
	f.all = append(f.all, slices.Repeat([]node{{place: active}}, b.added)...)
	f.scratch.weight = append(f.scratch.weight, make([]float64, b.added)...)
	f.links += len(b.flows)

	outCount, inCount := make([]int32, b.added), make([]int32, b.added)
	for _, fl := range b.flows {
		if fl.from >= first {
			outCount[fl.from-first]++
		}
		if fl.to >= first {
			inCount[fl.to-first]++
		}
	}
	for i := range b.added {
		n := &f.all[int(first)+i]
		n.out.reserve(int(outCount[i]))
		n.sources = make([]int32, 0, inCount[i])
	}

	var deferred []flow
	for _, fl := range b.flows {
		if f.all[fl.to].isActive() {
			f.all[fl.from].out.reserve(1)
			f.connect(fl.from, fl.to, fl.weight)
		} else {
			deferred = append(deferred, fl)
		}
	}
	slices.SortStableFunc(deferred, func(a, b flow) int { return int(a.from - b.from) })
	for i, fl := range deferred {
		if f.reach(fl.to, fl.weight); i+1 == len(deferred) || deferred[i+1].from != fl.from {
			f.substitute(fl.from)
		}
	}
	for _, id := range b.settled {
		f.settle(id)
	}
	return f.charge()
}

// substitution is the working space of one node's substitution.
type substitution struct {
	weight  []float64 // by node; 0 where it was not reached
	pending places    // eliminated nodes reached
	ends    []int32   // active nodes reached
}

func (f *factors) reach(id int32, weight float64) {
	s := &f.scratch
	if s.weight[id] == 0 && weight != 0 {
		if n := &f.all[id]; n.isActive() {
			s.ends = append(s.ends, id)
		} else {
			heap.Push(&s.pending, n.place)
		}
	}
	s.weight[id] += weight
}

// substitute passes the weights reached down the elimination order, and gives
// the source what arrives at active nodes.
func (f *factors) substitute(source int32) {
	s, n := &f.scratch, &f.all[source]
	for len(s.pending) > 0 {
		k, lower := f.eliminated[s.pending[0]].id, &f.eliminated[s.pending[0]].lower
		heap.Pop(&s.pending)
		weight := s.weight[k]
		s.weight[k] = 0
		n.upper.add(k, weight)
		f.entries++
		for i, target := range lower.index {
			f.reach(target, weight*lower.value[i])
		}
	}
	n.out.reserve(len(s.ends))
	for _, target := range s.ends {
		f.connect(source, target, s.weight[target])
		s.weight[target] = 0
	}
	s.ends = s.ends[:0]
}

// places is a heap of places in the elimination order.
type places []int32

func (p *places) Len() int           { return len(*p) }
func (p *places) Less(i, j int) bool { return (*p)[i] < (*p)[j] }
func (p *places) Swap(i, j int)      { (*p)[i], (*p)[j] = (*p)[j], (*p)[i] }
func (p *places) Push(x any)         { *p = append(*p, x.(int32)) }

// Pop returns nothing, as the caller has read the top.
func (p *places) Pop() any {
	*p = (*p)[:len(*p)-1]
	return nil
}
