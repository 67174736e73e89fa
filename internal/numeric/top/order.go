package top

import "math"

// Order returns the places of all the values, which must not be negative, from
// the highest down. Equal values keep their order.
//
// It is a radix sort of their bits, which rise as such values do. On the ranks of
// a large graph that is several times as fast as comparing them.
func Order(values []float64) []int {
	const digitBits, digitMask = 11, 1<<11 - 1
	type item struct {
		key   uint64
		place int
	}
	items, spare := make([]item, len(values)), make([]item, len(values))
	for place, value := range values {
		items[place] = item{key: ^math.Float64bits(math.Abs(value)), place: place} // Abs makes -0 equal to 0.
	}
	for shift := 0; shift < 64; shift += digitBits {
		var starts [digitMask + 2]int
		for _, it := range items {
			starts[it.key>>shift&digitMask+1]++
		}
		for digit := range digitMask {
			starts[digit+1] += starts[digit]
		}
		for _, it := range items {
			digit := it.key >> shift & digitMask
			spare[starts[digit]] = it
			starts[digit]++
		}
		items, spare = spare, items
	}
	order := make([]int, len(items))
	for i, it := range items {
		order[i] = it.place
	}
	return order
}
