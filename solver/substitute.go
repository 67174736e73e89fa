package solver

import "slices"

// solve goes forward through the lower factor, solves the core, and comes back
// through the upper factor. Until the core is inverted its answer is an estimate.
func (f *factors) solve(v []float64) []float64 {
	x := slices.Clone(v)
	for i := range f.eliminated {
		p := &f.eliminated[i]
		p.lower.scatter(x, x[p.id])
	}
	core := f.coreNodes
	if f.core != nil {
		f.throughCore(x, f.core.solve)
	} else {
		core = f.estimateCore(x)
	}
	for _, id := range core {
		f.all[id].upper.scatter(x, x[id])
	}
	for i := len(f.eliminated) - 1; i >= 0; i-- {
		p := &f.eliminated[i]
		x[p.id] *= p.scale
		p.upper.scatter(x, x[p.id])
	}
	return x
}

// solveTransposed takes the same steps as solve, in reverse and transposed.
func (f *factors) solveTransposed(v []float64) []float64 {
	y := slices.Clone(v)
	for _, p := range f.eliminated {
		y[p.id] = (y[p.id] + p.upper.dot(y)) * p.scale
	}
	for _, id := range f.coreNodes {
		y[id] += f.all[id].upper.dot(y)
	}
	f.throughCore(y, f.core.solveTransposed)
	for _, p := range slices.Backward(f.eliminated) {
		y[p.id] += p.lower.dot(y)
	}
	return y
}

func (c *column) dot(x []float64) (sum float64) {
	for i, index := range c.index {
		sum += c.value[i] * x[index]
	}
	return sum
}

func (f *factors) throughCore(x []float64, solve func([]float64) []float64) {
	part := make([]float64, len(f.coreNodes))
	for i, id := range f.coreNodes {
		part[i] = x[id]
	}
	for i, value := range solve(part) {
		x[f.coreNodes[i]] = value
	}
}

// estimateCore solves for the active nodes roughly, and returns them: each passes on what it has
// received since its last turn.
func (f *factors) estimateCore(x []float64) (ids []int32) {
	const sweeps = 12
	unsent := make([]float64, len(x))
	for id := range f.all {
		if f.all[id].isActive() {
			ids, unsent[id], x[id] = append(ids, int32(id)), x[id], 0
		}
	}
	for range sweeps {
		for _, id := range ids {
			n := &f.all[id]
			amount := unsent[id] / (1 - n.self)
			x[id], unsent[id] = x[id]+amount, 0
			for target, weight := range n.out.all {
				unsent[target] += weight * amount
			}
		}
	}
	return ids
}

// scatter adds scale times the column to x.
func (c *column) scatter(x []float64, scale float64) {
	if scale == 0 {
		return
	}
	index, value := c.index, c.value
	for ; len(index) >= 4 && len(value) >= 4; index, value = index[4:], value[4:] {
		x[index[0]] += scale * value[0]
		x[index[1]] += scale * value[1]
		x[index[2]] += scale * value[2]
		x[index[3]] += scale * value[3]
	}
	for i := range index {
		x[index[i]] += scale * value[i]
	}
}
