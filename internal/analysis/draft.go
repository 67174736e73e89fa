package analysis

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/solver"
)

// draft is the subject's graph under edit.
type draft struct {
	*Subject
	edited  map[int][]pageLink // the links of the pages that changed
	deleted []bool
}

// pageLink is a link as its page has it, so that an edit gives what a new crawl
// would: a nofollow link or a redirect is not the same as a plain link to its target.
type pageLink struct {
	page.Link
	// target is the page that it ends on, before any folding, or -1 if that is no ranked page.
	target int
	// weight is for a graph file, and counts only in proportion to the page's other links.
	weight float64
}

// outlinks are what a page's links come to.
type outlinks struct {
	targets []int32
	// parts has the part of the page's rank that goes to each target.
	parts  []float64
	shares int32
}

// links returns a copy, which the caller may change.
func (d *draft) links(number int) []pageLink {
	if links, changed := d.edited[number]; changed {
		return slices.Clone(links)
	}
	if d.LinkedSite() == nil {
		return d.linksOfFile(number)
	}
	var links []pageLink
	for _, link := range d.LinkedSite().Pages[number].AllLinks() {
		target, ranked := d.numbers()[link.URL]
		if !ranked {
			target = -1
		}
		links = append(links, pageLink{Link: link, target: target})
	}
	return links
}

// linksOfFile stands in for each lost share with a link to nowhere.
func (d *draft) linksOfFile(number int) (links []pageLink) {
	out := d.outlinks(number)
	for i, target := range out.targets {
		links = append(links, pageLink{Link: page.Link{URL: d.Graph.Names[target]}, target: int(target), weight: out.parts[i]})
	}
	lostShares := int(out.shares) - len(links)
	for range lostShares {
		links = append(links, pageLink{target: -1, weight: max(0, 1-floats.Sum(out.parts)) / float64(lostShares)})
	}
	return links
}

func (d *draft) outlinks(number int) outlinks {
	if links, changed := d.edited[number]; changed {
		return d.weigh(links)
	}
	out, reversed := outlinks{targets: d.Targets(number), shares: d.Graph.Shares[number]}, d.outward()
	if reversed.Weights != nil {
		out.parts = reversed.Weights[reversed.Offsets[number]:reversed.Offsets[number+1]]
	} else {
		out.parts = slices.Repeat([]float64{1 / float64(max(1, out.shares))}, len(out.targets))
	}
	return out
}

// weigh puts a page's links through the link model.
func (d *draft) weigh(links []pageLink) (out outlinks) {
	plain, parts := make([]page.Link, len(links)), make([]float64, len(links))
	for i, link := range links {
		plain[i], parts[i] = link.Link, link.weight
	}
	if d.LinkedSite() != nil {
		parts = d.Settings.Model.Weights(plain)
	} else if sum := floats.Sum(parts); sum > 0 {
		floats.Scale(1/sum, parts)
	}
	for i, link := range links {
		takesShare, passes := d.Settings.Model.Counts(link.Link)
		if takesShare {
			out.shares++
		}
		if passes && link.target >= 0 {
			out.targets = append(out.targets, int32(d.original(link.target)))
			out.parts = append(out.parts, parts[i])
		}
	}
	return out
}

// withLink returns a page's links with one more, which comes last in its
// content. In a weighted file it gets the mean weight of the others.
func withLink(links []pageLink, url string, target int) []pageLink {
	added := pageLink{Link: page.Link{URL: url, ContentPlace: 1}, target: target}
	for _, link := range links {
		added.ContentPlace = max(added.ContentPlace, link.ContentPlace+1)
		added.weight += link.weight / float64(len(links))
	}
	added.weight = cmp.Or(added.weight, 1)
	return append(links, added)
}

// link adds a plain link to a URL. It makes a nofollow link plain, and under the
// reader model moves a link of the template into the content. It reports whether that was a change.
func (d *draft) link(from int, url string, target int) bool {
	if d.LinkedSite() != nil && url == d.Graph.Names[from] {
		return false
	}
	links := d.links(from)
	at := slices.IndexFunc(links, func(l pageLink) bool { return l.URL == url })
	if at < 0 {
		d.edited[from] = withLink(links, url, target)
		return true
	}
	_, passes := d.Settings.Model.Counts(links[at].Link)
	switch staysInPlace := links[at].ContentPlace > 0 || !d.Settings.Model.Reader; {
	case passes && staysInPlace:
		return false
	case staysInPlace:
		links[at].Nofollow, links[at].Sponsored, links[at].External = false, false, false
		d.edited[from] = links
	default:
		d.edited[from] = withLink(slices.Delete(links, at, at+1), url, target)
	}
	return true
}

// unlink removes the links that match, and reports whether there were any.
func (d *draft) unlink(from int, matches func(pageLink) bool) bool {
	links := d.links(from)
	found := slices.ContainsFunc(links, matches)
	if found {
		d.edited[from] = slices.DeleteFunc(links, matches)
	}
	return found
}

// endsOn reports whether a link leads to a page, itself or through a twin that is folded into it.
func (d *draft) endsOn(link pageLink, isThePage func(number int) bool) bool {
	return link.target >= 0 && (isThePage(link.target) || isThePage(d.original(link.target)))
}

func (d *draft) warn(warning string) {
	changed := *d.Run // The subject may be shared.
	changed.Warn(warning)
	d.Subject = &Subject{Run: &changed, Kept: d.Kept, outward: d.outward, numbers: d.numbers}
}

// graph returns the edited graph, deleted pages and all. It copies the links of the other pages in their order.
func (d *draft) graph() *solver.Graph {
	old := d.Graph.Graph
	g := &solver.Graph{Offsets: make([]int64, 1, old.Pages()+1), Sources: make([]int32, 0, len(old.Sources)), Shares: slices.Clone(old.Shares)}
	add := func(source int32, part float64) {
		g.Sources = append(g.Sources, source)
		if old.Weights != nil {
			g.Weights = append(g.Weights, part)
		}
	}
	type inlink struct {
		source int32
		part   float64
	}
	isEdited, into := make([]bool, old.Pages()), map[int32][]inlink{}
	for _, number := range slices.Sorted(maps.Keys(d.edited)) {
		out := d.outlinks(number)
		isEdited[number], g.Shares[number] = true, out.shares
		for i, target := range out.targets {
			into[target] = append(into[target], inlink{int32(number), out.parts[i]})
		}
	}
	for number := range old.Pages() {
		for source, part := range old.LinksInto(number) {
			if !isEdited[source] {
				add(source, part)
			}
		}
		for _, link := range into[int32(number)] {
			add(link.source, link.part)
		}
		g.Offsets = append(g.Offsets, int64(len(g.Sources)))
	}
	return g
}

// teleport gives a deleted page no weight. With no link to it, it then has no rank.
func (d *draft) teleport() []float64 {
	weights := shares(d.teleportWeights(), len(d.deleted))
	for number, deleted := range d.deleted {
		if deleted {
			weights[number] = 0
		}
	}
	return weights
}
