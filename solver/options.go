package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// Method names a way to solve B·x = v.
type Method string

// The methods. The algebraic ones are exact up to rounding; the others iterate
// until the error bound is met.
const (
	Auto        Method = "auto"         // whichever has the ranks ready soonest
	Frobenius   Method = "frobenius"    // the explicit B⁻¹, bordered block by block
	Factored    Method = "factored"     // B⁻¹ as sparse factors and a dense core
	Power       Method = "power"        // parallel power iteration
	GaussSeidel Method = "gauss-seidel" // by strongly connected component
	Krylov      Method = "krylov"       // BiCGSTAB preconditioned by Gauss-Seidel, by component
)

// Methods lists every method.
func Methods() []Method { return []Method{Auto, Frobenius, Factored, Power, GaussSeidel, Krylov} }

func (m Method) isAlgebraic() bool { return m == Frobenius || m == Factored }

// fallback is the method that takes over from an algebraic one.
func (m Method) fallback() Method {
	if m == Frobenius {
		return Power
	}
	return Krylov
}

// Options say what to solve and how. Start from [DefaultOptions].
type Options struct {
	Method Method
	// Damping is the chance of following a link. Only [Power] accepts 1.
	Damping float64
	// Tolerance is the error bound to reach. It is raised to what rounding
	// allows, 4e-15/(1−Damping).
	Tolerance float64
	// MaxMemory limits an algebraic method's matrices, in bytes. Past it, or past
	// what the machine has, an iterative method takes over.
	MaxMemory int64
	// MaxIterations caps an iterative method's passes over the links. With 0
	// the cap is 10,000, or more for a small graph.
	MaxIterations int
	// Teleport weighs the pages as teleport targets; nil leaves that to the graph,
	// and by default weighs them alike.
	// [Stream] takes none, as its pages are not known beforehand.
	Teleport []float64
	// Near, if set, has ranks that are close to the answer, such as those before an
	// edit. An iterative method in [Solve] starts from them, except at damping 1.
	Near []float64
	// SkipValidation leaves out the independent power iteration.
	SkipValidation bool
	// OnBlock, if set, is called by [Stream] after each block.
	OnBlock func(Progress)
	// OnIteration, if set, is called after each pass of an iterative method with
	// the estimate so far.
	OnIteration func(iteration int, ranks []float64)
}

// Progress describes a stream after a block.
type Progress struct {
	Pages  int
	Method Method
	// Took is the time spent on the block.
	Took time.Duration
	// Ranks computes the ranks of the pages so far. Call it before returning.
	Ranks func() []float64
}

// DefaultOptions returns the options that the command line starts from.
func DefaultOptions() Options {
	return Options{Method: Auto, Damping: 0.85, Tolerance: 1e-10, MaxMemory: 2 << 30}
}

// Check reports the first option that is out of range.
func (o Options) Check() error {
	switch {
	case !slices.Contains(Methods(), o.Method):
		return fmt.Errorf("method %q is unknown: use one of %v", o.Method, Methods())
	case !(o.Damping >= 0 && o.Damping <= 1):
		return fmt.Errorf("damping %v is out of range: use a number from 0 to 1, such as 0.85", o.Damping)
	case o.Damping == 1 && o.Method != Power:
		return errors.New("damping 1 needs method power: choose that method, or a damping below 1")
	case !(o.Tolerance > 0 && o.Tolerance < 1):
		return fmt.Errorf("tolerance %v is out of range: use a number above 0 and below 1, such as 1e-10", o.Tolerance)
	case o.MaxMemory <= 0:
		return errors.New("max-memory must be above 0: use a size such as 2GiB")
	case o.MaxIterations < 0:
		return fmt.Errorf("max-iterations %d is negative: use 0 for the default", o.MaxIterations)
	}
	return nil
}

// checkFor also checks the options against a graph, and returns its teleport vector.
func (o Options) checkFor(g *Graph) ([]float64, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if g.Pages() == 0 {
		return nil, ErrNoPages
	}
	if err := g.checkWeights(); err != nil {
		return nil, err
	}
	if o.Near != nil && len(o.Near) != g.Pages() {
		return nil, fmt.Errorf("%d starting ranks for %d pages", len(o.Near), g.Pages())
	}
	if o.Teleport == nil {
		return teleportVector(g.Teleport, g.Pages())
	}
	return teleportVector(o.Teleport, g.Pages())
}

// goal is the tolerance, raised to the rounding floor.
func (o Options) goal() float64 {
	if o.Damping == 1 {
		return max(o.Tolerance, 4*roundingAllowance)
	}
	return max(o.Tolerance, 4*roundingAllowance/(1-o.Damping))
}

// residualGoal is the ‖r‖₁/‖x‖₁ at which the bound meets the goal, with a margin.
func (o Options) residualGoal() float64 {
	return 0.45 * (o.goal()*(1-o.Damping) - roundingAllowance)
}

func (o Options) iterationCap(g *Graph) int {
	if o.MaxIterations > 0 {
		return o.MaxIterations
	}
	return min(max(10_000, passesWithin(2e9, g)), 1_000_000)
}

// passesWithin returns how many passes over g cost the given number of steps.
func passesWithin(steps float64, g *Graph) int {
	return int(steps / float64(1+g.Pages()+len(g.Sources)))
}

// teleportVector scales weights to sum to 1.
func teleportVector(weights []float64, pages int) ([]float64, error) {
	if weights == nil {
		return uniform(pages), nil
	}
	if len(weights) != pages {
		return nil, fmt.Errorf("%d teleport weights for %d pages", len(weights), pages)
	}
	for page, weight := range weights {
		if !(weight >= 0) || math.IsInf(weight, 0) {
			return nil, fmt.Errorf("teleport weight %v of page %d is negative or not finite", weight, page)
		}
	}
	largest := 0.0
	for _, weight := range weights {
		largest = max(largest, weight)
	}
	if largest == 0 {
		return nil, errors.New("no page has a teleport weight above 0")
	}
	v := make([]float64, pages)
	for page, weight := range weights {
		v[page] = weight / largest // so that the sum cannot overflow
	}
	return normalize(v), nil
}
