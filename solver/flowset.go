package solver

import "math/bits"

// flowSet maps a node's targets to weights. Elimination spends its time here, so
// it is a bare open hash table.
type flowSet struct {
	keys    []int32 // target + 1, or 0 for a free slot; the length is a power of two
	weights []float64
	count   int
}

func (s *flowSet) home(key int32) int {
	return int(uint32(key) * 0x9e3779b1 >> (33 - bits.Len(uint(len(s.keys)))) & uint32(len(s.keys)-1))
}

// reserve makes room for more targets.
func (s *flowSet) reserve(more int) {
	needed := (s.count + more) * 4 / 3
	if needed < len(s.keys) {
		return
	}
	old, size := *s, max(2, 1<<bits.Len(uint(needed)))
	*s = flowSet{keys: make([]int32, size), weights: make([]float64, size)}
	for target, weight := range old.all {
		s.add(target, weight)
	}
}

// add adds to a target's weight, within the room reserved, and reports whether it is new.
func (s *flowSet) add(target int32, weight float64) bool {
	key, mask := target+1, len(s.keys)-1
	for slot := s.home(key); ; slot = (slot + 1) & mask {
		switch s.keys[slot] {
		case key:
			s.weights[slot] += weight
			return false
		case 0:
			s.keys[slot], s.weights[slot] = key, weight
			s.count++
			return true
		}
	}
}

// take removes a target that is present, and returns its weight.
func (s *flowSet) take(target int32) float64 {
	mask, gap := len(s.keys)-1, s.home(target+1)
	for s.keys[gap] != target+1 {
		gap = (gap + 1) & mask
	}
	weight := s.weights[gap]
	// Close the gap with each later key that had to pass over it.
	for slot := (gap + 1) & mask; s.keys[slot] != 0; slot = (slot + 1) & mask {
		if (slot-s.home(s.keys[slot]))&mask >= (slot-gap)&mask {
			s.keys[gap], s.weights[gap], gap = s.keys[slot], s.weights[slot], slot
		}
	}
	s.keys[gap] = 0
	s.count--
	return weight
}

func (s *flowSet) all(yield func(target int32, weight float64) bool) {
	for slot, key := range s.keys {
		if key != 0 && !yield(key-1, s.weights[slot]) {
			return
		}
	}
}
