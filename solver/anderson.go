package solver

import "gonum.org/v1/gonum/floats"

const andersonDepth = 4

// anderson speeds up a fixed-point iteration. Of the last few results it takes the
// combination whose steps cancel best, by least squares, as the next estimate.
type anderson struct {
	// results and steps hold the differences between successive ones, and products those of steps with each other.
	results, steps       matrix
	products             matrix
	lastResult, lastStep []float64
	seen                 int
}

func newAnderson(n int) *anderson {
	return &anderson{
		results: matrix{}.reshape(andersonDepth, n), steps: matrix{}.reshape(andersonDepth, n),
		products: matrix{}.reshape(andersonDepth, andersonDepth), lastResult: make([]float64, n), lastStep: make([]float64, n),
	}
}

// next sets x to the next estimate, given the latest result and the step that led to it.
func (a *anderson) next(x, result, step []float64) {
	held := min(a.seen, andersonDepth)
	if held > 0 {
		slot := (a.seen - 1) % andersonDepth
		floats.SubTo(a.results.row(slot), result, a.lastResult)
		floats.SubTo(a.steps.row(slot), step, a.lastStep)
		for other, product := range a.steps.view(0, 0, held, len(x)).times(a.steps.row(slot)) {
			a.products.row(slot)[other], a.products.row(other)[slot] = product, product
		}
	}
	a.seen++
	copy(a.lastResult, result)
	copy(a.lastStep, step)
	copy(x, result)
	for slot, weight := range a.weights(held, step) {
		kernel.Daxpy(len(x), -weight, a.results.row(slot), 1, x, 1)
	}
}

// weights solves the normal equations. It returns none where the steps are too much alike for that.
func (a *anderson) weights(held int, step []float64) []float64 {
	const stiffening = 1 + 1e-10
	if held == 0 {
		return nil
	}
	system := matrix{}.reshape(held, held)
	for i := range held {
		copy(system.row(i), a.products.row(i))
		system.row(i)[i] *= stiffening
	}
	system.gaussJordan()
	weights := system.times(a.steps.view(0, 0, held, len(step)).times(step))
	if !(floats.Norm(weights, 1) < 1e6) {
		return nil
	}
	return weights
}
