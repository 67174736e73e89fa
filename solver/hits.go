package solver

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// HITS holds Kleinberg's scores. Each kind sums to 1.
type HITS struct {
	Authorities, Hubs []float64
	// Converged is false if the cap on products was reached.
	Converged bool
}

// SolveHITS finds the limit of the usual iteration from equal hub scores. It
// gets there by restarted Lanczos steps on AᵀA, in far fewer products. In a graph
// without links all pages score alike. Weights play no part.
func SolveHITS(ctx context.Context, g *Graph) (*HITS, error) {
	const restarts, tolerance = 200, 1e-12
	n := g.Pages()
	if n == 0 {
		return nil, ErrNoPages
	} else if len(g.Sources) == 0 {
		return &HITS{uniform(n), uniform(n), true}, nil
	}
	g = &Graph{Offsets: g.Offsets, Sources: g.Sources, Shares: g.Shares}
	outward := g.Reversed()
	result := &HITS{Authorities: g.inflow(uniform(n))}
	for i := 0; i < restarts && !result.Converged; i++ {
		var misfit float64
		var err error
		result.Authorities, misfit, err = lanczos(ctx, result.Authorities, tolerance,
			func(x []float64) []float64 { return g.inflow(outward.inflow(x)) })
		if err != nil {
			return nil, err
		}
		result.Converged = misfit <= tolerance
	}
	// What the iteration would only let fade is set to 0, so that it ties.
	noise := tolerance * floats.Max(result.Authorities)
	for page, score := range result.Authorities {
		if score < noise {
			result.Authorities[page] = 0
		}
	}
	result.Hubs = normalize(outward.inflow(normalize(result.Authorities)))
	return result, nil
}

// lanczos returns the best estimate of the leading eigenvector that a short run
// from start gives, and its residual relative to the eigenvalue.
func lanczos(ctx context.Context, start []float64, tolerance float64, times func([]float64) []float64) ([]float64, float64, error) {
	const steps = 16
	n := len(start)
	floats.Scale(1/floats.Norm(start, 2), start)
	basis, projected := [][]float64{start}, mat.NewSymDense(steps+1, nil)
	for k := 0; ; k++ {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		next := times(basis[k])
		for i, earlier := range slices.Backward(basis) {
			overlap := kernel.Ddot(n, earlier, 1, next, 1)
			if kernel.Daxpy(n, -overlap, earlier, 1, next, 1); i == k {
				projected.SetSym(k, k, overlap)
			}
		}
		length := math.Sqrt(kernel.Ddot(n, next, 1, next, 1))
		var eigen mat.EigenSym
		var vectors mat.Dense
		if !eigen.Factorize(projected.SliceSym(0, k+1), true) {
			return nil, 0, errors.New("HITS broke down")
		}
		eigen.VectorsTo(&vectors)
		misfit := length * math.Abs(vectors.At(k, k)) / eigen.RawValues()[k]
		if misfit <= tolerance || k == steps {
			estimate := make([]float64, n)
			for i, vector := range basis {
				kernel.Daxpy(n, vectors.At(i, k)*math.Copysign(1, vectors.At(0, k)), vector, 1, estimate, 1)
			}
			return estimate, misfit, nil
		}
		floats.Scale(1/length, next)
		projected.SetSym(k, k+1, length)
		basis = append(basis, next)
	}
}
