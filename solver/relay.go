package solver

// A relay is a node with no teleport weight that passes on all it gets, undamped.
// It changes no rank, and lets a link enter B in two halves, at different times.

// borderDraft is a border in the making.
type borderDraft struct {
	border
	first   int32           // the first new node
	relayTo map[int32]int32 // by old node
}

func (b *borderDraft) newNode() int32 {
	b.added++
	return b.first + int32(b.added) - 1
}

// connect adds a flow. Bordering cannot change an old entry of B, so one between two old nodes goes through a relay.
func (b *borderDraft) connect(from, to int32, weight float64) {
	if from < b.first && to < b.first {
		relay, exists := b.relayTo[to]
		if !exists {
			relay = b.newNode()
			b.relayTo[to] = relay
			b.flows = append(b.flows, flow{relay, to, 1})
			b.settled = append(b.settled, relay)
		}
		to = relay
	}
	b.flows = append(b.flows, flow{from, to, weight})
}

// foresee leads each group of foreseen links to a relay. Then that one node waits for their page, and not all their sources.
func (a *algebraic) foresee(b *borderDraft, groups []Foresight, shares []int32) {
	for _, group := range groups {
		relay := b.newNode()
		a.relayOf = append(a.relayOf, relay)
		for i, source := range group.Sources {
			weight := linkWeight(a.damping, shares[source])
			if group.Weights != nil {
				weight = a.damping * group.Weights[i]
			}
			b.connect(a.nodeOf[source], relay, weight)
		}
	}
}

// fulfil leads relays on to the pages that have come, and marks the block's links that they stand for.
func (a *algebraic) fulfil(b *borderDraft, block Block) (isForeseen []bool) {
	if len(block.Fulfilled) == 0 {
		return nil
	}
	isForeseen = make([]bool, len(block.Links))
	for _, f := range block.Fulfilled {
		relay := a.relayOf[f.Foresight]
		b.settled = append(b.settled, relay)
		if f.End > f.First {
			b.connect(relay, a.nodeOf[block.Links[f.First].To], 1)
		}
		for link := f.First; link < f.End; link++ {
			isForeseen[link] = true
		}
	}
	return isForeseen
}
