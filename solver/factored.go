package solver

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// factors hold B⁻¹ as sparse LU factors and a dense core.
//
// It is the Frobenius formula with blocks of one node. Eliminating node k, whose
// equation is x[k] = v[k] + Σ w[j→k]·x[j], gives each node j that links to it
// links to k's targets instead. What is too tangled to eliminate cheaply is the
// core, and a [denseInverse] inverts that.
//
// Only settled nodes are eliminated during a stream, so a new node's equation
// never names an eliminated one, and the factors so far stay as they are. Quiet
// pages count as settled. A link that one brings after all is left out, and
// [algebraic.certify] makes up for it.
type factors struct {
	budget *budget
	// givesUpEarly makes it give up where an iterative method would serve better.
	givesUpEarly bool
	schedule     schedule
	// perFlow is the time that a flow of the last border took to admit.
	perFlow time.Duration

	all            []node
	eliminated     []pivot // in order
	lowers, uppers column  // the free ends of the storage that pivots are packed into
	candidates     []int32 // settled and still active

	core      *denseInverse // nil while elimination goes on
	coreNodes []int32

	links   int // that came in
	late    int // that were left out, because their source had been eliminated
	entries int // held now, in the factors and among the active nodes
	charged int // entries that the budget knows of

	scratch substitution
}

type node struct {
	// While it is active:
	out     flowSet
	sources []int32 // some may be eliminated by now
	inCount int32
	self    float64
	settled bool

	upper column // its weights into nodes that were eliminated before it

	place int32 // in the elimination order; or in the core, as ^place
}

// pivot is an eliminated node's part of the factors.
type pivot struct {
	id    int32
	scale float64 // 1 / (1 − its weight into itself)
	lower column  // its weights into the nodes then active, times scale
	upper column
}

const active = -1

func (n *node) isActive() bool { return n.place < 0 }

type column struct {
	index []int32
	value []float64
}

func (c *column) add(index int32, value float64) {
	c.index, c.value = append(c.index, index), append(c.value, value)
}

// carve returns an empty column with room for n entries, next to the one before,
// so that a solve reads memory in order.
func (c *column) carve(n int) column {
	if len(c.index) < n {
		size := max(n, 1<<14)
		*c = column{make([]int32, size), make([]float64, size)}
	}
	part := column{c.index[:0:n], c.value[:0:n]}
	c.index, c.value = c.index[n:], c.value[n:]
	return part
}

func (f *factors) nodes() int       { return len(f.all) }
func (f *factors) activeNodes() int { return len(f.all) - len(f.eliminated) }

func (f *factors) omitted() int { return f.late }

func (f *factors) unfinished() int {
	if f.core != nil {
		return 0
	}
	return f.activeNodes()
}

func (f *factors) extend(ctx context.Context, b border) error {
	const nodeBytes = 256
	if err := f.budget.take(nodeBytes * int64(b.added)); err != nil {
		return err
	}
	first, offered := len(f.all), len(b.flows)
	b.flows = slices.DeleteFunc(b.flows, func(fl flow) bool { return int(fl.from) < first && !f.all[fl.from].isActive() })
	f.late += offered - len(b.flows)
	f.schedule = b.schedule
	if err := f.admitInTime(b); err != nil {
		return err
	}
	if f.core != nil && f.keepsCore(b.expected) {
		return f.extendCore(ctx, first, b)
	}
	f.dropCore()
	if err := f.eliminateCheap(ctx, dearestInStream); err != nil {
		return err
	}
	if err := f.checkFill(); err != nil {
		return err
	}
	if f.coreIsDue(b.expected) {
		return f.buildCore(ctx, b.expected)
	}
	return nil
}

func (f *factors) finish(ctx context.Context) error {
	if f.core != nil {
		return nil
	}
	f.schedule = schedule{}
	for id := range f.all {
		if n := &f.all[id]; n.isActive() {
			f.settle(int32(id))
		}
	}
	if err := f.eliminateCheap(ctx, dearestInStream); err != nil {
		return err
	}
	if err := f.checkFill(); err != nil {
		return err
	}
	return f.buildCore(ctx, 0)
}

func (f *factors) settle(id int32) {
	if n := &f.all[id]; !n.settled {
		n.settled = true
		f.candidates = append(f.candidates, id)
	}
}

// charge tells the budget of the entries made since the last time.
func (f *factors) charge() error {
	const entryBytes = 36 // with the slack of growing slices and tables
	if f.entries <= f.charged {
		return nil
	}
	if f.givesUpEarly && f.entries-f.links > mostChosenFill {
		return givenUp("the links are too tangled: its factors were filling in")
	}
	more := f.entries - f.charged
	f.charged = f.entries
	return f.budget.take(entryBytes * int64(more))
}

// A larger core, or more fill, takes many seconds, and a Krylov method milliseconds.
const (
	largestChosenCore = 5000
	mostChosenFill    = 8_000_000
)

// checkFill gives up as soon as the core is plainly going to be too large. A
// site with random links shows it early: most pages stay open, or the fill outgrows the links.
func (f *factors) checkFill() error {
	isCrowded := f.activeNodes() > 4*largestChosenCore && (f.entries > 2*f.links || 2*(f.activeNodes()-len(f.candidates)) > f.nodes())
	if f.givesUpEarly && (len(f.candidates) > largestChosenCore || isCrowded) {
		return givenUp(fmt.Sprintf("the links are too tangled: its dense core was heading past %d pages", largestChosenCore))
	}
	return nil
}
