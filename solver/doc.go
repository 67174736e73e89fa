// Package solver computes PageRank and proves how accurate the result is.
//
// With P the matrix of link shares, α the damping and v the teleport weights,
//
//	B = I − αPᵀ        B·x = v        rank = x / Σx
//
// [Solve] ranks a whole [Graph]. [Stream] ranks a graph that arrives in blocks
// and does its work while they arrive. Every [Result] carries an error bound,
// computed from the links themselves, and the outcome of an independent power
// iteration.
package solver
