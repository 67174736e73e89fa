package analysis

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/solver"
)

// Structure is the shape of a graph.
type Structure struct {
	Run       int64   `json:"run,omitempty"`
	PageCount int     `json:"page_count"`
	BowTie    BowTie  `json:"bow_tie"`
	DeadEnds  Group   `json:"dead_ends"`
	Traps     []Group `json:"spider_traps"`
	Farms     []Farm  `json:"link_farms"`
	// Sections and Flows are empty where pages are not named by URLs.
	Sections []Section `json:"sections"`
	Flows    []Flow    `json:"section_flows"`
}

// BowTie divides the pages by how they stand to the largest strongly connected component.
type BowTie struct {
	Core Group `json:"core"`
	// In reaches the core, and Out is reached from it.
	In  Group `json:"in"`
	Out Group `json:"out"`
	// Tubes lead from In to Out past the core; Tendrils are all else that is attached.
	Tendrils     Group `json:"tendrils"`
	Tubes        Group `json:"tubes"`
	Disconnected Group `json:"disconnected"`
}

// Group is a set of pages, highest rank first, and the rank that it holds.
type Group struct {
	Count int      `json:"count"`
	Rank  float64  `json:"rank"`
	Pages []string `json:"pages"`
}

func (s *Subject) group(pages []int) Group {
	slices.SortFunc(pages, func(a, b int) int { return cmp.Or(cmp.Compare(s.Ranks[b], s.Ranks[a]), a-b) })
	return Group{len(pages), floats.Sum(pick(s.Ranks, pages)), append([]string{}, pick(s.Graph.Names, pages)...)}
}

// Structure describes the subject's shape.
func (s *Subject) Structure() *Structure {
	components := s.Graph.Components()
	core := 0
	for c := range components.Count() {
		if size, best := len(components.Pages(c)), len(components.Pages(core)); size > best ||
			size == best && components.Pages(c)[0] < components.Pages(core)[0] {
			core = c
		}
	}
	var deadEnds []int
	for page := range s.Graph.Pages() {
		if len(s.Targets(page)) == 0 {
			deadEnds = append(deadEnds, page)
		}
	}
	result := &Structure{
		Run: s.ID, PageCount: s.Graph.Pages(), BowTie: s.bowTie(components.Pages(core)), DeadEnds: s.group(deadEnds),
		Traps: s.traps(components, core), Farms: s.Farms(),
	}
	result.Sections, result.Flows = s.sectionFlows()
	return result
}

// spread marks what the seeds reach, where each graph gives a page's next pages.
func spread(seeds []bool, graphs ...*solver.Graph) []bool {
	reached := slices.Clone(seeds)
	var queue []int32
	for page, isSeed := range seeds {
		if isSeed {
			queue = append(queue, int32(page))
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, g := range graphs {
			for _, next := range g.Into(int(queue[i])) {
				if !reached[next] {
					reached[next], queue = true, append(queue, next)
				}
			}
		}
	}
	return reached
}

func (s *Subject) bowTie(corePages []int32) BowTie {
	core := make([]bool, s.Graph.Pages())
	for _, page := range corePages {
		core[page] = true
	}
	backward, forward := s.Graph.Graph, s.outward()
	in, out, attached := spread(core, backward), spread(core, forward), spread(core, forward, backward)
	fromIn, toOut := spread(in, forward), spread(out, backward)
	var parts [6][]int
	for page := range core {
		part := slices.Index([]bool{core[page], in[page], out[page], fromIn[page] && toOut[page], attached[page], true}, true)
		parts[part] = append(parts[part], page)
	}
	return BowTie{
		Core: s.group(parts[0]), In: s.group(parts[1]), Out: s.group(parts[2]),
		Tubes: s.group(parts[3]), Tendrils: s.group(parts[4]), Disconnected: s.group(parts[5]),
	}
}

// traps are the components that have links, but none that leaves. The core
// counts only if it can be entered: otherwise it is simply the site.
func (s *Subject) traps(components *solver.Components, core int) []Group {
	leaks, loops, entered := make([]bool, components.Count()), make([]bool, components.Count()), false
	for page, to := range components.Of {
		for _, source := range s.Graph.Into(page) {
			if from := components.Of[source]; from == to {
				loops[to] = true
			} else {
				leaks[from], entered = true, entered || int(to) == core
			}
		}
	}
	traps := []Group{}
	for c := range components.Count() {
		if loops[c] && !leaks[c] && (c != core || entered) {
			var pages []int
			for _, page := range components.Pages(c) {
				pages = append(pages, int(page))
			}
			traps = append(traps, s.group(pages))
		}
	}
	slices.SortStableFunc(traps, func(a, b Group) int { return cmp.Compare(b.Rank, a.Rank) })
	return traps
}

// Keep leaves only some pages in the groups' lists. Their counts and ranks stay as they are.
func (s *Structure) Keep(shown run.Shown) {
	b := &s.BowTie
	groups := []*Group{&b.Core, &b.In, &b.Out, &b.Tendrils, &b.Tubes, &b.Disconnected, &s.DeadEnds}
	for i := range s.Traps {
		groups = append(groups, &s.Traps[i])
	}
	for i := range s.Farms {
		groups = append(groups, &s.Farms[i].Supporters)
	}
	for _, group := range groups {
		group.Pages = shown.URLs(group.Pages)
	}
}
