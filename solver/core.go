package solver

import (
	"context"
	"time"
)

// The core is inverted shortly before a stream ends, and the last pages are
// bordered onto it, so that almost nothing is left to do after the last one.

// A core below this size is inverted in about a millisecond, and can wait for the end.
const smallCore = 200

// lead is how many pages before the end a core's inversion should start, so that it and the
// last eliminations are done in good time. Those pages all join the core, so there is a limit.
func (f *factors) lead(core int) int {
	const margin, eliminating = 4, 200 * time.Millisecond
	const usualPace = 20e6 // This is for a thousand pages a second on two fast cores.
	pages := core * core * core / usualPace
	if f.schedule.perPage > 0 {
		pages = max(pages, int((margin*inversionTime(core)+eliminating)/f.schedule.perPage))
	}
	return min(shortestLead+pages, longestLead(core))
}

const shortestLead = 100

func longestLead(core int) int { return shortestLead + core/3 }

func (f *factors) coreIsDue(expected int) bool {
	tangled := len(f.candidates)
	open := f.activeNodes() - tangled
	if f.givesUpEarly && f.activeNodes()+expected > largestChosenCore {
		return false
	}
	return expected > 0 && f.activeNodes() > smallCore && expected <= f.lead(tangled) && open <= 4*f.lead(tangled) &&
		denseBytes(f.activeNodes()+expected) <= f.budget.free()
}

// keepsCore is false if the end was not near after all.
func (f *factors) keepsCore(expected int) bool {
	return f.activeNodes()+expected <= f.core.store.rows
}

func (f *factors) dropCore() {
	if f.core != nil {
		f.budget.give(denseBytes(f.core.store.rows))
		f.core, f.coreNodes = nil, nil
	}
}

func (f *factors) buildCore(ctx context.Context, expected int) error {
	if err := f.eliminateCheap(ctx, dearestAtEnd); err != nil {
		return err
	}
	if err := f.schedule.allows(f.activeNodes()); err != nil {
		return err
	}
	room := f.activeNodes() + expected
	if expected > 0 {
		// Spare room saves a second inversion if some more pages turn up.
		room = max(room, min(room+max(maxBlock, room/4), largestDense(f.budget.free())))
	}
	core := &denseInverse{budget: f.budget}
	if err := core.reserve(room, room); err != nil {
		return err
	}
	f.core = core
	return f.extendCore(ctx, 0, border{expected: expected})
}

// extendCore borders the core with the active nodes from first on. Of b's flows
// it needs those from older nodes.
func (f *factors) extendCore(ctx context.Context, first int, b border) error {
	known := len(f.coreNodes)
	for id := first; id < len(f.all); id++ {
		if n := &f.all[id]; n.isActive() {
			n.place = ^int32(len(f.coreNodes))
			f.coreNodes = append(f.coreNodes, int32(id))
		}
	}
	var flows []flow
	for _, id := range f.coreNodes[known:] {
		n := &f.all[id]
		flows = append(flows, flow{^n.place, ^n.place, n.self})
		for target, weight := range n.out.all {
			flows = append(flows, flow{^n.place, ^f.all[target].place, weight})
		}
	}
	for _, fl := range b.flows {
		if int(fl.from) < first {
			flows = append(flows, flow{^f.all[fl.from].place, ^f.all[fl.to].place, fl.weight})
		}
	}
	return f.core.extend(ctx, border{added: len(f.coreNodes) - known, flows: flows, expected: b.expected})
}
