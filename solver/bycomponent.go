package solver

import (
	"context"
	"slices"
)

// byComponent solves one strongly connected component at a time, in the order
// of the links. Most of a web graph's components are single pages, which take
// one step, and the others iterate only as long as each needs.
func (it *iteration) byComponent(ctx context.Context, solve func(*part, context.Context) error) error {
	g, n := it.graph, it.graph.Pages()
	components := g.Components()
	sent, local := make([]float64, n), make([]int32, n)
	p := &part{iteration: it}
	for c := range components.Count() {
		pages := components.Pages(c)
		if len(pages) == 1 {
			p.work += it.solvePage(pages[0], sent)
			continue
		}
		p.load(pages, components.Of, local, sent)
		if p.inflow > 0 {
			if err := solve(p, ctx); err != nil {
				return err
			}
		}
		p.store(sent)
	}
	it.memory = 8*int64(4*n+(partVectors+len(p.krylov))*cap(p.sent)) + 4*int64(cap(p.sources)) + 8*int64(cap(p.weights))
	for it.passes == 0 || p.work > it.passes*(n+len(g.Sources)) {
		it.endPass()
	}
	if p.capped {
		it.passes = it.limit
	}
	return nil
}

func (it *iteration) solvePage(page int32, sent []float64) (work int) {
	g := it.graph
	row, first, rate := g.Into(int(page)), g.Offsets[page], g.sendRate(it.Damping, int(page))
	var received compensated
	loops := 0.0
	for i, source := range row {
		multiple := g.multiple(first + int64(i))
		received.add(multiple * sent[source])
		if source == page {
			loops += multiple
		}
	}
	it.x[page] = (it.teleport[page] + received.sum) / (1 - loops*rate)
	sent[page] = it.x[page] * rate
	return 1 + len(row)
}

// part is one component as a system of its own. Its unknowns are what each page
// sends along a link, so that a sweep reads and writes a single vector.
type part struct {
	*iteration
	pages   []int32
	ends    []int // of each page's row in sources
	sources []int32
	weights []float64     // of sources, in a weighted graph
	inner   []compensated // for each page, the multiples that its links carry within the component
	terms   []pageTerms
	leak    []float64 // the rank that leaves the component, for each unit sent
	inflow  float64   // the sum of the terms' inflows

	sent, step []float64
	krylov     [][]float64

	sweeps int  // of this component
	work   int  // pages and links visited, in all components
	capped bool // some component ran out of sweeps
}

const partVectors = 9

type pageTerms struct {
	inflow  float64 // from teleports and earlier components
	gain    float64 // sent for each unit received, self-links included
	toRanks float64 // rank for each unit sent
}

func sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (p *part) load(pages, componentOf, local []int32, sent []float64) {
	n, links := len(pages), 0
	for i, page := range pages {
		local[page] = int32(i)
		links += len(p.graph.Into(int(page)))
	}
	p.pages, p.ends, p.terms, p.sweeps = pages, sized(p.ends, n), sized(p.terms, n), 0
	p.sent, p.step, p.leak = sized(p.sent, n), sized(p.step, n), sized(p.leak, n)
	p.sources, p.weights, p.inner = sized(p.sources, links)[:0], p.weights[:0], sized(p.inner, n)
	clear(p.inner)
	var inflow compensated
	for i, page := range pages {
		received, loops := p.loadRow(page, componentOf, local, sent)
		p.inner[i].add(loops)
		rate := p.graph.sendRate(p.Damping, int(page))
		p.ends[i], p.terms[i] = len(p.sources), pageTerms{received, rate / (1 - loops*rate), 1 / rate}
		p.sent[i] = rate * max(p.x[page], 1e-9*received)
		inflow.add(received)
	}
	for i, page := range pages {
		whole, inner := 1.0, p.inner[i].sum
		if p.graph.Weights == nil {
			whole = float64(p.graph.Shares[page])
		}
		p.leak[i] = (whole - inner + (1-p.Damping)*inner) / p.Damping
	}
	p.inflow = inflow.sum
}

// loadRow copies a page's links from within the component. It returns what the
// page gets from outside, and the multiple that its links to itself carry.
func (p *part) loadRow(page int32, componentOf, local []int32, sent []float64) (fromOutside, loops float64) {
	g := p.graph
	received, first := compensated{sum: p.teleport[page]}, g.Offsets[page]
	component, sources, inner := componentOf[page], p.sources, p.inner
	for i, source := range g.Into(int(page)) {
		multiple := g.multiple(first + int64(i))
		switch {
		case componentOf[source] != component:
			received.add(multiple * sent[source])
		case source == page:
			loops += multiple
		case g.Weights == nil:
			sources = append(sources, local[source])
			inner[local[source]].sum++ // A count does not round.
		default:
			sources = append(sources, local[source])
			inner[local[source]].add(multiple)
			p.weights = append(p.weights, multiple)
		}
	}
	p.sources = sources
	return received.sum, loops
}

// store writes the component's solution, scaled so that what leaks equals what flows in.
func (p *part) store(sent []float64) {
	scale := 0.0
	if p.inflow > 0 {
		scale = p.inflow / p.leaked(p.sent)
	}
	for i, page := range p.pages {
		if p.x[page] = scale * p.sent[i] * p.terms[i].toRanks; sent != nil {
			sent[page] = scale * p.sent[i]
		}
	}
}

// spend counts a sweep, and reports whether another is allowed.
func (p *part) spend(ctx context.Context) (more bool, err error) {
	p.sweeps++
	p.work += len(p.pages) + len(p.sources)
	if p.work >= (p.passes+1)*(p.graph.Pages()+len(p.graph.Sources)) {
		if p.OnIteration != nil {
			p.store(nil)
		}
		p.endPass()
		err = ctx.Err()
	}
	return p.sweeps < p.limit && err == nil, err
}
