// Package top picks the few items of a list that matter most.
package top

import (
	"cmp"
	"slices"
)

// First returns the first n items of a list, or all of it if n is 0.
func First[T any](list []T, n int) []T {
	if n == 0 {
		return list
	}
	return list[:min(n, len(list))]
}

// Highest returns the k places with the highest values; of equals, the first.
func Highest(values []float64, k int) []int {
	order := func(a, b int) int { return cmp.Or(cmp.Compare(values[b], values[a]), a-b) }
	var best []int
	for place, value := range values {
		if len(best) >= 2*k+64 {
			slices.SortFunc(best, order)
			best = best[:k]
		}
		// Once the list has been cut, its k-th value is the one to beat.
		if place < 2*k+64 || value > values[best[k-1]] {
			best = append(best, place)
		}
	}
	slices.SortFunc(best, order)
	return best[:min(k, len(best))]
}
