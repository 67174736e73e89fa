package solver

import (
	"context"
	"math"
	"runtime/debug"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/numeric/parallel"
	"github.com/siterank/siterank/internal/numeric/sysmem"
)

// denseInverse is the explicit B⁻¹. New nodes border B with Φ (their links to
// old nodes), Θ (old nodes' links to them) and C (links among them):
//
//	B' = | B  Φ |        H = C − Θ·B⁻¹·Φ
//	     | Θ  C |
//
// A block is first staged, which finds ΘB⁻¹ and H⁻¹. That is enough to solve
// with B', so the costly update of B⁻¹ itself is left out after the last block.
type denseInverse struct {
	budget *budget
	store  matrix // B⁻¹ at its upper left, the staged H⁻¹ next along the diagonal
	size   int    // of B⁻¹

	phi  sparseLines // staged, by columns
	p, q matrix      // B⁻¹Φ and ΘB⁻¹
}

func (d *denseInverse) nodes() int { return d.size + len(d.phi) }

func (d *denseInverse) extend(ctx context.Context, b border) error {
	d.commit()
	first := d.size
	if err := d.reserve(first+b.added, first+b.added+b.expected); err != nil {
		return err
	}
	parts := make([][]flow, parallel.Count(b.added, maxBlock))
	for _, f := range b.flows {
		part := (int(max(f.from, f.to)) - first) / maxBlock
		parts[part] = append(parts[part], f)
	}
	for part, flows := range parts {
		if err := ctx.Err(); err != nil {
			return err
		}
		d.commit()
		d.stage(min(maxBlock, b.added-part*maxBlock), flows)
	}
	if b.expected > 0 {
		d.commit()
	}
	return nil
}

func (d *denseInverse) stage(added int, flows []flow) {
	n := int32(d.size)
	h := d.store.view(d.size, d.size, added, added)
	for i := range added {
		clear(h.row(i))
		h.row(i)[i] = 1
	}
	theta, phi := make(sparseLines, added), make(sparseLines, added)
	for _, f := range flows {
		switch {
		case f.from < n:
			theta[f.to-n] = append(theta[f.to-n], term{f.from, -f.weight})
		case f.to < n:
			phi[f.from-n] = append(phi[f.from-n], term{f.to, -f.weight})
		default:
			h.row(int(f.to - n))[f.from-n] -= f.weight
		}
	}
	d.phi, d.q = phi, d.q.reshape(added, d.size)
	d.q.addSparseTimes(theta, d.inverse())
	h.addTimesSparse(-1, d.q, phi)
	h.invert()
}

// commit takes the staged block into B⁻¹.
func (d *denseInverse) commit() {
	if len(d.phi) == 0 {
		return
	}
	d.p = d.p.reshape(d.size, len(d.phi))
	d.p.addTimesSparse(1, d.inverse(), d.phi)
	d.store.view(0, 0, d.nodes(), d.nodes()).border(d.p, d.q)
	d.size, d.phi = d.nodes(), nil
}

func (d *denseInverse) inverse() matrix { return d.store.view(0, 0, d.size, d.size) }

func (d *denseInverse) finish(context.Context) error { return nil }
func (d *denseInverse) unfinished() int              { return 0 }
func (d *denseInverse) omitted() int                 { return 0 }

// solve returns B'⁻¹v: x₂ = H⁻¹(v₂ − ΘB⁻¹v₁), then x₁ = B⁻¹(v₁ − Φx₂).
func (d *denseInverse) solve(v []float64) []float64 {
	if len(d.phi) == 0 {
		return d.inverse().times(v)
	}
	v1, v2 := slices.Clone(v[:d.size]), d.q.times(v[:d.size])
	for i := range v2 {
		v2[i] = v[d.size+i] - v2[i]
	}
	x2 := d.store.view(d.size, d.size, len(v2), len(v2)).times(v2)
	for j, column := range d.phi {
		for _, t := range column {
			v1[t.index] -= t.value * x2[j]
		}
	}
	return append(d.inverse().times(v1), x2...)
}

// solveTransposed returns vᵀ·B'⁻¹: y₂ = (v₂ − v₁B⁻¹Φ)H⁻¹, then y₁ = v₁B⁻¹ − y₂ΘB⁻¹.
func (d *denseInverse) solveTransposed(v []float64) []float64 {
	y1, v2 := d.inverse().leftTimes(v[:d.size]), slices.Clone(v[d.size:])
	if len(d.phi) == 0 {
		return y1
	}
	for j, column := range d.phi {
		for _, t := range column {
			v2[j] -= t.value * y1[t.index]
		}
	}
	y2 := d.store.view(d.size, d.size, len(v2), len(v2)).leftTimes(v2)
	floats.Sub(y1, d.q.leftTimes(y2))
	return append(y1, y2...)
}

// reserve makes room for the needed nodes, and if it can for the wanted ones,
// so that the matrix is seldom moved.
func (d *denseInverse) reserve(needed, wanted int) error {
	if needed <= d.store.rows {
		return nil
	}
	room := max(wanted, d.store.rows*3/2)
	// The old matrix lives until it is copied. Where a second move might not
	// fit, take all the room there is now.
	fits := largestDense(d.budget.free())
	if room > fits/2 && wanted > needed {
		room = fits
	}
	room = max(needed, min(room, fits))
	if err := d.budget.take(denseBytes(room)); err != nil {
		return err
	}
	old := d.store
	stride := denseStride(room)
	d.store = matrix{room, room, stride, sysmem.Floats(room * stride)}
	d.inverse().copyFrom(old)
	d.budget.give(denseBytes(old.rows))
	if denseBytes(old.rows) > 1<<28 {
		debug.FreeOSMemory() // or the collector would let the old matrix linger
	}
	return nil
}

// denseStride is an odd number of cache lines, so that rows do not share cache sets.
func denseStride(nodes int) int { return (nodes+7)&^7 | 8 }

// denseBytes counts the matrix and the three strips that a block works in.
func denseBytes(nodes int) int64 {
	return 8 * int64(nodes) * int64(denseStride(nodes)+3*min(nodes, maxBlock))
}

func largestDense(bytes int64) int {
	nodes := int(math.Sqrt(float64(max(0, bytes) / 8)))
	for nodes > 0 && denseBytes(nodes) > bytes {
		nodes--
	}
	return nodes
}
