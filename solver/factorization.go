package solver

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
)

// ErrTooTangled is returned by [Factorize] for a graph whose factors would not
// fit, or under [Auto] would take too long. [Solve] still ranks it.
var ErrTooTangled = errors.New("the graph cannot be factorised")

// Factorization holds a graph's B⁻¹, so that each further question costs one
// solve. It never changes, and is safe for concurrent use.
type Factorization struct {
	exact   *algebraic
	options Options
	links   editedLinks
	updates []update

	teleport []float64
	x        []float64 // B⁻¹·teleport
}

// update is a Sherman-Morrison step: after it, B⁻¹ has grown by z times its own row of the page.
type update struct {
	page int32
	z    []float64
}

// Factorize inverts a graph by the factored method, or by [Frobenius] if the options say so.
func Factorize(ctx context.Context, g *Graph, o Options) (*Factorization, error) {
	teleport, err := o.checkFor(g)
	if err != nil {
		return nil, err
	}
	if o.Damping == 1 {
		return nil, fmt.Errorf("%w at damping 1", ErrTooTangled)
	}
	exact, err := invertGraph(ctx, g, o)
	if why, gaveUp := errors.AsType[givenUp](err); gaveUp {
		return nil, fmt.Errorf("%w: %w", ErrTooTangled, why)
	} else if err != nil {
		return nil, err
	}
	return &Factorization{exact: exact, options: o, links: editedLinks{graph: g}, teleport: teleport, x: exact.solve(teleport)}, nil
}

// Solve returns B⁻¹·v.
func (f *Factorization) Solve(v []float64) []float64 {
	x := f.exact.solve(v)
	for _, u := range f.updates {
		floats.AddScaled(x, x[u.page], u.z)
	}
	return x
}

// SolveTransposed returns vᵀ·B⁻¹. For a page's unit vector, that is what a unit
// of teleport weight on each page adds to it.
func (f *Factorization) SolveTransposed(v []float64) []float64 {
	v = slices.Clone(v)
	for _, u := range slices.Backward(f.updates) {
		v[u.page] += floats.Dot(u.z, v)
	}
	return f.exact.inverse.solveTransposed(v) // a whole graph has no relays, so nodes are pages
}

// Relink returns the factorisation of the graph in which one page has new
// targets and shares. It costs one solve.
func (f *Factorization) Relink(page int32, targets []int32, shares int32) *Factorization {
	return f.Reweigh(page, targets, slices.Repeat([]float64{linkWeight(1, shares)}, len(targets)))
}

// Reweigh is [Factorization.Relink] with a weight for each target, as in [Graph].
func (f *Factorization) Reweigh(page int32, targets []int32, weights []float64) *Factorization {
	// B⁻¹ times the page's old column of αPᵀ is B⁻¹e − e, so that column is not needed.
	change := make([]float64, len(f.x))
	for i, target := range targets {
		change[target] += f.options.Damping * weights[i]
	}
	change[page]--
	z := f.Solve(change)
	z[page]++
	floats.Scale(1/(1-z[page]), z)

	next := *f
	next.updates = append(slices.Clip(f.updates), update{page, z})
	next.x = floats.AddScaledTo(change, f.x, f.x[page], z)
	next.links.edits = map[int32]outlinks{}
	maps.Copy(next.links.edits, f.links.edits)
	next.links.edits[page] = outlinks{targets: slices.Clone(targets), weights: slices.Clone(weights)}
	return &next
}

// Rank returns the ranks, with their bound, for teleport weights; nil means
// those of the options. It does not validate them: see [Validate].
func (f *Factorization) Rank(weights []float64) (*Result, error) {
	start := time.Now()
	teleport, x := f.teleport, slices.Clone(f.x)
	if weights != nil {
		var err error
		if teleport, err = teleportVector(weights, len(x)); err != nil {
			return nil, err
		}
		x = f.Solve(teleport)
	}
	result, err := f.exact.certify(f.links, f.Solve, teleport, x, f.options.goal())
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrTooTangled, err)
	}
	result.Ready = time.Now()
	result.Busy = result.Ready.Sub(start)
	return result, nil
}

// editedLinks is a graph in which some pages have other targets.
type editedLinks struct {
	graph *Graph
	edits map[int32]outlinks
}

type outlinks struct {
	targets []int32
	weights []float64
}

func (e editedLinks) received(damping float64, ranks []float64) []float64 {
	unedited := slices.Clone(ranks)
	for page := range e.edits {
		unedited[page] = 0
	}
	received := e.graph.received(damping, unedited)
	for _, page := range slices.Sorted(maps.Keys(e.edits)) {
		links := e.edits[page]
		for i, target := range links.targets {
			received[target] += damping * links.weights[i] * ranks[page]
		}
	}
	return received
}
