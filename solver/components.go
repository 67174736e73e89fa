package solver

// Components lists a graph's strongly connected components so that no link leads
// to an earlier one.
type Components struct {
	// Of gives each page's component.
	Of []int32
	// Component c has the pages Members[Starts[c]:Starts[c+1]], in rising order.
	Members, Starts []int32
}

// Count returns the number of components.
func (c *Components) Count() int { return len(c.Starts) - 1 }

// Pages returns the pages of a component.
func (c *Components) Pages(component int) []int32 {
	return c.Members[c.Starts[component]:c.Starts[component+1]]
}

// Components finds them by Pearce's form of Tarjan's search. It follows links
// backwards and keeps its own stack, so a long chain cannot overflow Go's.
func (g *Graph) Components() *Components {
	n := int32(g.Pages())
	// A page's mark is 0 at first, then the lowest visit number that it reaches,
	// and at last its component, counted down from n and so above any visit.
	mark := make([]int32, n)
	type frame struct {
		page, visit int32
		next        int64
	}
	var path []frame
	var unassigned []int32
	visits, component := int32(0), n
	for root := range n {
		if mark[root] == 0 {
			visits++
			mark[root], path = visits, append(path, frame{root, visits, g.Offsets[root]})
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			page, low, next, end := top.page, mark[top.page], top.next, g.Offsets[top.page+1]
			for ; next < end && mark[g.Sources[next]] != 0; next++ {
				low = min(low, mark[g.Sources[next]])
			}
			if mark[page], top.next = low, next; next < end {
				source := g.Sources[next]
				visits++
				mark[source], path = visits, append(path, frame{source, visits, g.Offsets[source]})
				continue
			}
			path, unassigned = path[:len(path)-1], append(unassigned, page)
			if low == top.visit {
				for len(unassigned) > 0 && mark[unassigned[len(unassigned)-1]] >= low {
					mark[unassigned[len(unassigned)-1]] = component
					unassigned = unassigned[:len(unassigned)-1]
					visits--
				}
				component--
			}
		}
	}
	for page := range mark {
		mark[page] = n - mark[page]
	}
	return group(mark, n-component)
}

func group(of []int32, count int32) *Components {
	starts := make([]int32, count+2)
	for _, component := range of {
		starts[component+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	members := make([]int32, len(of))
	for page, component := range of {
		members[starts[component+1]] = int32(page)
		starts[component+1]++
	}
	return &Components{Of: of, Members: members, Starts: starts[:count+1]}
}
