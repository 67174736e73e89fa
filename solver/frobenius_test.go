package solver

import (
	"context"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"
)

// checkInverseAfterEveryBlock multiplies B by the explicit inverse.
func checkInverseAfterEveryBlock(t fataler, blocks []Block, damping float64) {
	a := newAlgebraic(options(Frobenius, damping))
	dense := &denseInverse{budget: a.budget}
	spy := &flowSpy{inverse: dense}
	a.inverse = spy
	var shares []int32
	for i, block := range blocks {
		shares = append(shares, block.Shares...)
		if err := a.add(context.Background(), block, shares, schedule{}); err != nil {
			t.Fatalf("block %d: %v", i, err)
		}
		dense.commit()
		n := dense.size
		b, inverse := identity(n), mat.NewDense(n, n, nil)
		for _, f := range spy.flows {
			b.Set(int(f.to), int(f.from), b.At(int(f.to), int(f.from))-f.weight)
		}
		for row := range n {
			inverse.SetRow(row, dense.inverse().row(row))
		}
		var product mat.Dense
		if product.Mul(b, inverse); !mat.EqualApprox(&product, identity(n), 1e-13/(1-damping)) {
			t.Fatalf("after block %d, B·B⁻¹ is not I", i)
		}
	}
}

type flowSpy struct {
	inverse
	flows []flow
}

func (s *flowSpy) extend(ctx context.Context, b border) error {
	s.flows = append(s.flows, b.flows...)
	return s.inverse.extend(ctx, b)
}

func TestInverseHoldsAfterEveryBlockOfAnySplit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		checkInverseAfterEveryBlock(t, drawBlocks(t, 80), drawDamping(t))
	})
}

func TestInverseHoldsAroundTheBlockSize(t *testing.T) {
	for _, size := range []int{maxBlock - 1, maxBlock, maxBlock + 1} {
		for _, links := range []int{4, 90} { // the sparse products, and the dense ones
			checkInverseAfterEveryBlock(t, split(randomGraph(uint64(size), 530, links), size), 0.99)
		}
	}
}

func BenchmarkFrobenius(b *testing.B) {
	g, o := randomGraph(1, 4000, 15), options(Frobenius, 0.85)
	for b.Loop() {
		if _, err := Solve(b.Context(), g, o); err != nil {
			b.Fatal(err)
		}
	}
}
