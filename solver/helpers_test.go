package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

var algebraicMethods = []Method{Frobenius, Factored}

type fataler interface {
	Fatalf(format string, args ...any)
}

func options(method Method, damping float64) Options {
	o := DefaultOptions()
	o.Method, o.Damping = method, damping
	return o
}

// parse reads "A: B C; B: A". Pages are numbered in the order of their names.
func parse(text string) *Graph {
	names := slices.Compact(slices.Sorted(strings.FieldsFuncSeq(text, func(r rune) bool {
		return strings.ContainsRune(":; ", r)
	})))
	var links []Link
	for line := range strings.SplitSeq(text, ";") {
		from, targets, _ := strings.Cut(strings.TrimSpace(line), ":")
		for to := range strings.FieldsSeq(targets) {
			links = append(links, Link{int32(slices.Index(names, from)), int32(slices.Index(names, to))})
		}
	}
	return NewGraph(len(names), links)
}

func randomGraph(seed uint64, pages, linksPerPage int) *Graph {
	rng := rand.New(rand.NewPCG(seed, 0))
	var links []Link
	for from := range pages {
		for range rng.IntN(2 * linksPerPage) {
			links = append(links, Link{int32(from), int32(rng.IntN(pages))})
		}
	}
	return NewGraph(pages, links)
}

// split cuts a graph into blocks of one size.
func split(g *Graph, size int) []Block {
	var blocks []Block
	for shares := range slices.Chunk(g.Shares, size) {
		blocks = append(blocks, Block{Shares: shares, Expected: g.Pages() - len(blocks)*size - len(shares)})
	}
	last := make([]int, g.Pages())
	for _, link := range g.asBlock().Links {
		at := int(max(link.From, link.To)) / size
		blocks[at].Links = append(blocks[at].Links, link)
		last[link.From] = max(last[link.From], at)
	}
	for page, at := range last {
		at = max(at, page/size)
		blocks[at].Settled = append(blocks[at].Settled, int32(page))
	}
	return blocks
}

// drawBlocks draws a graph with dead ends, self-links, repeated links and lost
// shares, in any split. Some links arrive late, and some pages never settle.
func drawBlocks(t *rapid.T, maxPages int) []Block {
	sizes := rapid.SliceOfN(rapid.IntRange(1, maxPages/4), 1, 6).Draw(t, "block sizes")
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	maxLinks := rapid.SampledFrom([]int{2, 3, 6, 30}).Draw(t, "links a page")
	var blockOf []int
	for i, size := range sizes {
		blockOf = append(blockOf, slices.Repeat([]int{i}, size)...)
	}
	blocks := make([]Block, len(sizes))
	for from, home := range blockOf {
		links, last := rng.IntN(maxLinks), home
		for range links {
			to := rng.IntN(len(blockOf))
			at := min(max(home, blockOf[to])+rng.IntN(10)/9, len(blocks)-1)
			blocks[at].Links = append(blocks[at].Links, Link{int32(from), int32(to)})
			last = max(last, at)
		}
		blocks[home].Shares = append(blocks[home].Shares, int32(links+rng.IntN(8)/7))
		blocks[home].Expected = rng.IntN(3) * (len(blockOf) - 1 - from)
		if rng.IntN(10) > 0 {
			blocks[last].Settled = append(blocks[last].Settled, int32(from))
		}
	}
	if rapid.Bool().Draw(t, "weighted") {
		weigh(blocks, rng)
	}
	return blocks
}

// weigh gives the links weights that differ by up to a million times, and makes
// some pages teleport targets, a few of them late.
func weigh(blocks []Block, rng *rand.Rand) {
	sums, pages := map[int32]float64{}, 0
	for b := range blocks {
		block := &blocks[b]
		block.Weights = make([]float64, len(block.Links))
		for i, link := range block.Links {
			block.Weights[i] = math.Pow(10, -6*rng.Float64()*rng.Float64())
			sums[link.From] += block.Weights[i] * float64(1+rng.IntN(8)/7) // Some rank is lost.
		}
		pages += len(block.Shares)
		for range rng.IntN(1 + len(block.Shares)) {
			block.Teleports = append(block.Teleports, rng.Int32N(int32(pages)))
		}
	}
	for _, block := range blocks {
		for i, link := range block.Links {
			block.Weights[i] /= sums[link.From]
		}
	}
}

func drawDamping(t *rapid.T) float64 {
	return rapid.SampledFrom([]float64{0, 0.5, 0.85, 0.99, 0.999}).Draw(t, "damping")
}

func streamAll(blocks []Block, o Options) (*Result, error) {
	channel := make(chan Block, len(blocks))
	for _, block := range blocks {
		channel <- block
	}
	close(channel)
	return Stream(context.Background(), channel, o)
}

func identity(n int) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	for i := range n {
		m.Set(i, i, 1)
	}
	return m
}

// reference ranks a graph by gonum's pivoted LU.
func reference(g *Graph, damping float64, teleport []float64) []float64 {
	n := g.Pages()
	if teleport == nil {
		teleport = g.Teleport
	}
	if teleport == nil {
		teleport = uniform(n)
	}
	b := identity(n)
	for to := range n {
		for i, from := range g.Into(to) {
			carried := damping / float64(g.Shares[from])
			if g.Weights != nil {
				carried = damping * g.Weights[int(g.Offsets[to])+i]
			}
			b.Set(to, int(from), b.At(to, int(from))-carried)
		}
	}
	var x mat.VecDense
	if err := x.SolveVec(b, mat.NewVecDense(n, teleport)); err != nil {
		panic(err)
	}
	ranks := x.RawVector().Data
	floats.Scale(1/floats.SumCompensated(ranks), ranks)
	return ranks
}

// checkResult wants a converged, validated result whose bound covers its true error.
func checkResult(t fataler, result *Result, err error, want []float64) {
	if err != nil {
		t.Fatalf("%v", err)
	}
	if !result.Converged || result.ErrorBound > result.Tolerance || !result.Validation.Agrees {
		t.Fatalf("%s: bound %g, converged %v after %d, validation %+v",
			result.Method, result.ErrorBound, result.Converged, result.Iterations, result.Validation)
	}
	if actual := floats.Distance(result.Ranks, want, 1); !(actual <= result.ErrorBound) {
		t.Fatalf("%s: the error %g is above the bound %g", result.Method, actual, result.ErrorBound)
	}
}
