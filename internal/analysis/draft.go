package analysis

import (
	"slices"

	"github.com/siterank/siterank/solver"
)

// draft is the subject's graph under edit.
type draft struct {
	*Subject
	edited  map[int][]pageLink // the links of the pages that changed
	shares  []int32
	deleted []bool
}

// pageLink is a link as its page has it, so that an edit gives what a new crawl
// would: a nofollow link or a redirect is not the same as a plain link to its target.
type pageLink struct {
	url            string
	target         int // -1 if it ends on no ranked page
	shares, passes bool
}

func (d *draft) links(page int) (links []pageLink) {
	if links, changed := d.edited[page]; changed {
		return slices.Clone(links)
	}
	if d.Site == nil {
		for _, target := range d.Targets(page) {
			links = append(links, pageLink{d.Graph.Names[target], int(target), true, true})
		}
		return append(links, slices.Repeat([]pageLink{{target: -1, shares: true}}, int(d.shares[page])-len(links))...)
	}
	for _, link := range d.Site.Pages[page].Links {
		target, ranked := d.numbers()[link.URL]
		if !ranked {
			target = -1
		}
		takesShare, passes := d.Settings.Model.Counts(link)
		links = append(links, pageLink{link.URL, target, takesShare, ranked && passes})
	}
	return links
}

func (d *draft) setLinks(page int, links []pageLink) {
	d.edited[page], d.shares[page] = links, 0
	for _, link := range links {
		if link.shares {
			d.shares[page]++
		}
	}
}

// targets returns the pages that a page passes rank to.
func (d *draft) targets(page int) (targets []int32) {
	links, changed := d.edited[page]
	if !changed {
		return d.Targets(page)
	}
	for _, link := range links {
		if link.passes {
			targets = append(targets, int32(link.target))
		}
	}
	return targets
}

// link adds a plain link to a URL, or makes a nofollow one plain. It reports whether that was a change.
func (d *draft) link(from int, url string, target int) bool {
	links := d.links(from)
	at := slices.IndexFunc(links, func(l pageLink) bool { return l.url == url })
	if at >= 0 && links[at].passes || d.Site != nil && url == d.Graph.Names[from] {
		return false
	} else if at >= 0 {
		links = slices.Delete(links, at, at+1)
	}
	d.setLinks(from, append(links, pageLink{url, target, true, true}))
	return true
}

// unlink removes the links that match, and reports whether there were any.
func (d *draft) unlink(from int, matches func(pageLink) bool) bool {
	links := d.links(from)
	found := slices.ContainsFunc(links, matches)
	if found {
		d.setLinks(from, slices.DeleteFunc(links, matches))
	}
	return found
}

func (d *draft) warn(warning string) {
	changed := *d.Run // the subject may be shared
	changed.Warn(warning)
	d.Subject = &Subject{&changed, d.outward, d.numbers}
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
