package ads

import (
	"slices"
	"strings"
)

// sieve finds which of many markers may occur in a text, in one pass over it.
// Searching a large script for each of them would take longer than the rest of its page.
type sieve struct {
	markers []*marker
	// byStart lists the markers' places by a hash of their first four bytes, and isUsed says where there are any.
	byStart map[uint32][]int
	isUsed  [1 << sieveBits]bool
	short   []int // Those of under four bytes always pass.
}

const sieveBits, startBytes = 14, 4

func hashOfStart(text string) uint32 {
	start := uint32(text[0]) | uint32(text[1])<<8 | uint32(text[2])<<16 | uint32(text[3])<<24
	return start * 0x9e3779b1 >> (32 - sieveBits)
}

func (s *sieve) add(m *marker) {
	place := len(s.markers)
	s.markers = append(s.markers, m)
	if len(m.Has) < startBytes {
		s.short = append(s.short, place)
		return
	}
	if s.byStart == nil {
		s.byStart = map[uint32][]int{}
	}
	hash := hashOfStart(m.Has)
	s.byStart[hash], s.isUsed[hash] = append(s.byStart[hash], place), true
}

// sift returns, in their order, all the markers whose text occurs, and perhaps some short ones whose text does not.
func (s *sieve) sift(text string) []*marker {
	places := slices.Clone(s.short)
	for rest := text; len(rest) >= startBytes; rest = rest[1:] {
		hash := hashOfStart(rest)
		if !s.isUsed[hash] {
			continue
		}
		for _, place := range s.byStart[hash] {
			if strings.HasPrefix(rest, s.markers[place].Has) && !slices.Contains(places, place) {
				places = append(places, place)
			}
		}
	}
	slices.Sort(places)
	var found []*marker
	for _, place := range places {
		found = append(found, s.markers[place])
	}
	return found
}
