package analysis

import (
	"slices"
	"strings"

	"github.com/siterank/siterank/solver"
)

// Edits are changes to a graph, as a user writes them.
type Edits struct {
	// Add and Remove hold links as "FROM TO".
	Add    []string `json:"add"`
	Remove []string `json:"remove"`
	Delete []string `json:"delete"`
	// Boost is a page to raise by the best BoostLinks new links, after the other edits.
	Boost      string `json:"boost"`
	BoostLinks int    `json:"boost_links"`
}

// DefaultBoostLinks is how many links a boost adds unless told otherwise.
const DefaultBoostLinks = 3

// draft is the subject's graph under edit.
type draft struct {
	*Subject
	edited  map[int][]int32 // the targets of the pages that changed
	shares  []int32
	deleted []bool
}

func (d *draft) targets(page int) []int32 {
	if targets, changed := d.edited[page]; changed {
		return targets
	}
	return d.Targets(page)
}

func (d *draft) link(from, to int) {
	d.edited[from] = append(slices.Clone(d.targets(from)), int32(to))
	d.shares[from]++
}

func (d *draft) unlink(from, to int) (removed int) {
	kept := slices.DeleteFunc(slices.Clone(d.targets(from)), func(target int32) bool { return int(target) == to })
	removed = len(d.targets(from)) - len(kept)
	d.edited[from] = kept
	d.shares[from] -= int32(removed)
	return removed
}

func (s *Subject) edit(e Edits) (*draft, error) {
	d := &draft{Subject: s, edited: map[int][]int32{}, shares: slices.Clone(s.Graph.Shares), deleted: make([]bool, s.Graph.Pages())}
	for _, text := range e.Remove {
		from, to, err := s.findLink(text)
		if err != nil {
			return nil, err
		}
		if d.unlink(from, to) == 0 {
			return nil, inputf("%s has no link that passes rank to %s, so none can be removed", s.Graph.Names[from], s.Graph.Names[to])
		}
	}
	for _, text := range e.Add {
		from, to, err := s.findLink(text)
		if err != nil {
			return nil, err
		}
		if slices.Contains(d.targets(from), int32(to)) || from == to && s.Site != nil {
			d.warn("adding " + text + " changes nothing: the link is there already, or leads to its own page")
		} else {
			d.link(from, to)
		}
	}
	for _, name := range e.Delete {
		page, err := s.Find(name)
		if err != nil {
			return nil, err
		}
		d.deleted[page] = true
	}
	return d, d.unlinkDeleted()
}

func (d *draft) warn(warning string) {
	changed := *d.Result // the subject may be shared
	changed.Summary.Warnings = append(slices.Clip(changed.Summary.Warnings), warning)
	d.Subject = &Subject{&changed, d.outward, d.numbers}
}

func (d *draft) unlinkDeleted() error {
	if !slices.Contains(d.deleted, false) {
		return inputf("deleting every page leaves nothing to rank")
	}
	for page := range d.deleted {
		for _, target := range d.targets(page) {
			if d.deleted[target] && !d.deleted[page] {
				d.unlink(page, int(target))
			}
		}
	}
	return nil
}

// findLink tries each space, as the names in a graph file may hold some.
func (s *Subject) findLink(text string) (from, to int, err error) {
	words := slices.DeleteFunc(strings.Fields(text), func(word string) bool { return word == "->" })
	if len(words) < 2 {
		return 0, 0, inputf("%q is not a link: write it as 'FROM TO'", text)
	}
	for cut := 2; cut < len(words); cut++ {
		from, hasFrom := s.Lookup(strings.Join(words[:cut], " "))
		if to, hasTo := s.Lookup(strings.Join(words[cut:], " ")); hasFrom && hasTo {
			return from, to, nil
		}
	}
	if from, err = s.Find(words[0]); err == nil {
		to, err = s.Find(strings.Join(words[1:], " "))
	}
	return from, to, err
}

// graph returns the edited graph, deleted pages and all.
func (d *draft) graph() *solver.Graph {
	block := solver.Block{Shares: d.shares}
	for page := range d.shares {
		for _, target := range d.targets(page) {
			block.Links = append(block.Links, solver.Link{From: int32(page), To: target})
		}
	}
	return solver.Join([]solver.Block{block})
}

// teleport gives a deleted page no weight. With no link to it, it then has no rank.
func (d *draft) teleport() []float64 {
	weights := shares(d.Settings.Solve.Teleport, len(d.deleted))
	for page, deleted := range d.deleted {
		if deleted {
			weights[page] = 0
		}
	}
	return weights
}
