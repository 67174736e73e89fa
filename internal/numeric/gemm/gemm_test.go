package gemm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/numeric/sysmem"
)

func randomSlice(rng *rand.Rand, n int) []float64 {
	s := sysmem.Floats(n)
	for i := range s {
		s[i] = rng.NormFloat64()
	}
	return s
}

// randomOperand returns a padded matrix that is rows×cols after trans.
func randomOperand(rng *rand.Rand, trans blas.Transpose, rows, cols int) (data []float64, stride int) {
	if trans == blas.Trans {
		rows, cols = cols, rows
	}
	stride = max(1, cols+rng.IntN(3))
	return randomSlice(rng, max(0, (rows-1)*stride+cols)), stride
}

func TestDgemmMatchesGonumOnRaggedSizes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	sizes := [][3]int{
		{0, 3, 2}, {3, 2, 0}, {1, 1, 1}, {63, 64, 65}, {5, 193, 257}, {503, 25, 7}, {505, 191, 3},
		{blockRows + 1, 9, 5}, {7, 16*blockWidth + 1, 2}, {9, 23, 2*blockDepth + 1},
	}
	for range 60 {
		sizes = append(sizes, [3]int{1 + rng.IntN(50), 1 + rng.IntN(50), 1 + rng.IntN(50)})
	}
	transposes := []blas.Transpose{blas.NoTrans, blas.Trans}
	factors := []float64{0, 1, -1, 0.3}
	for _, k := range kernels() {
		for _, size := range sizes {
			for variant := range 4 {
				m, n, depth := size[0], size[1], size[2]
				tA, tB := transposes[variant%2], transposes[variant/2]
				alpha, beta := factors[rng.IntN(4)], factors[rng.IntN(4)]
				a, lda := randomOperand(rng, tA, m, depth)
				b, ldb := randomOperand(rng, tB, depth, n)
				got, ldc := randomOperand(rng, blas.NoTrans, m, n)
				want := slices.Clone(got)
				implementation{kernel: k}.Dgemm(tA, tB, m, n, depth, alpha, a, lda, b, ldb, beta, got, ldc)
				gonum.Implementation{}.Dgemm(tA, tB, m, n, depth, alpha, a, lda, b, ldb, beta, want, ldc)
				if !floats.EqualApprox(got, want, 1e-11) {
					t.Fatalf("%s: size %v, transposes %c%c, alpha %g, beta %g differ from gonum", k.name, size, tA, tB, alpha, beta)
				}
			}
		}
	}
}

func TestDgemmIgnoresOldValuesWhenBetaIsZero(t *testing.T) {
	c := []float64{math.NaN()}
	BLAS().Dgemm(blas.NoTrans, blas.NoTrans, 1, 1, 1, 1, []float64{2}, 1, []float64{3}, 1, 0, c, 1)
	if c[0] != 6 {
		t.Errorf("2·3 = %g", c[0])
	}
}

func TestVectorRoutinesMatchGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, k := range kernels() {
		impl := implementation{kernel: k}
		for n := range 70 {
			x, y := randomSlice(rng, n), randomSlice(rng, n)
			if got, want := impl.Ddot(n, x, 1, y, 1), floats.Dot(x, y); math.Abs(got-want) > 1e-12 {
				t.Errorf("%s: dot of %d = %g, want %g", k.name, n, got, want)
			}
			want := floats.AddScaledTo(make([]float64, n), y, 0.7, x)
			if impl.Daxpy(n, 0.7, x, 1, y, 1); !floats.EqualApprox(y, want, 1e-14) {
				t.Errorf("%s: axpy of %d differs from gonum", k.name, n)
			}
		}
	}
}

func BenchmarkDgemm(b *testing.B) {
	const n = 2000
	rng := rand.New(rand.NewPCG(5, 6))
	x, y, z := randomSlice(rng, n*n), randomSlice(rng, n*n), randomSlice(rng, n*n)
	run := func(name string, impl blas.Float64) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				impl.Dgemm(blas.NoTrans, blas.NoTrans, n, n, n, 1, x, n, y, n, 0, z, n)
			}
			b.ReportMetric(2*n*n*n*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
		})
	}
	for _, k := range kernels() {
		run(k.name, implementation{kernel: k})
	}
	run("gonum", gonum.Implementation{})
}
