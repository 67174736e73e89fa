package analysis

import (
	"slices"
	"strings"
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

func (s *Subject) edit(e Edits) (d *draft, err error) {
	d = &draft{Subject: s, edited: map[int][]pageLink{}, deleted: make([]bool, s.Graph.Pages())}
	for i := 0; i < len(e.Remove) && err == nil; i++ {
		err = d.remove(e.Remove[i])
	}
	for i := 0; i < len(e.Add) && err == nil; i++ {
		err = d.add(e.Add[i])
	}
	if err == nil && len(e.Delete) > 0 {
		err = d.delete(e.Delete)
	}
	return d, err
}

// remove takes the link to that very URL if there is one, and else those that end on its page.
func (d *draft) remove(text string) error {
	from, to, err := d.splitLink(text)
	if err != nil || d.unlink(from, func(l pageLink) bool { return slices.Contains(d.spellings(to), l.URL) }) {
		return err
	}
	target, err := d.Find(to)
	if err == nil && !d.unlink(from, func(l pageLink) bool { return d.endsOn(l, func(number int) bool { return number == target }) }) {
		return inputf("%s has no link to %s, so none can be removed", d.Graph.Names[from], d.Graph.Names[target])
	}
	return err
}

func (d *draft) add(text string) error {
	from, to, err := d.splitLink(text)
	if err != nil {
		return err
	}
	target, err := d.Find(to)
	if err == nil && !d.link(from, d.known(to), target) {
		d.warn("adding " + text + " changes nothing: that link is there already, or leads to its own page")
	}
	return err
}

func (d *draft) delete(names []string) error {
	for _, name := range names {
		page, err := d.Find(name)
		if err != nil {
			return err
		}
		d.deleted[page] = true
	}
	if !slices.Contains(d.deleted, false) {
		return inputf("deleting every page leaves nothing to rank")
	}
	isDeleted := func(number int) bool { return d.deleted[number] }
	for page, deleted := range d.deleted {
		if !deleted {
			d.unlink(page, func(l pageLink) bool { return d.endsOn(l, isDeleted) })
		}
	}
	return nil
}

// splitLink tries each space, as the names in a graph file may hold some.
func (s *Subject) splitLink(text string) (from int, to string, err error) {
	words := slices.DeleteFunc(strings.Fields(text), func(word string) bool { return word == "->" })
	if len(words) < 2 {
		return 0, "", inputf("%q is not a link: write it as 'FROM TO'", text)
	}
	for cut := 2; cut < len(words); cut++ {
		from, hasFrom := s.Lookup(strings.Join(words[:cut], " "))
		if to = strings.Join(words[cut:], " "); hasFrom && s.known(to) != "" {
			return from, to, nil
		}
	}
	from, err = s.Find(words[0])
	return from, strings.Join(words[1:], " "), err
}
