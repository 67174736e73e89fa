//go:build !linux

// Package sysmem tells how much memory this process can have, and allocates large matrices.
package sysmem

import "math"

// Limit knows of no limit here: these systems page to disk instead of killing.
func Limit() int64 { return math.MaxInt64 }

// Floats allocates a zeroed slice.
func Floats(n int) []float64 { return make([]float64, n) }
