package layers

import (
	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/linktable"
)

// targetFinder finds the targets of a page's links. On a large site a lookup by
// URL mostly misses the processor's cache, so packed links are found by their numbers.
type targetFinder struct {
	byNumber map[*linktable.Table][]*target
	links    []page.Link
	numbers  []uint32
	targets  []*target
}

// linksOf returns a page's links, and the target of each that passes rank, or nil. Both are valid until the next call.
func (b *Builder) linksOf(p *page.Page) ([]page.Link, []*target) {
	f := &b.finder
	f.targets = f.targets[:0]
	packed, isPacked := p.Packed.(*linktable.Packed)
	if !isPacked {
		links := p.AllLinks()
		for _, link := range links {
			f.targets = append(f.targets, b.targetOf(link))
		}
		return links, f.targets
	}

	f.links, f.numbers = packed.AppendTo(f.links[:0], f.numbers[:0])
	known := f.byNumber[packed.Table()]
	for i, number := range f.numbers {
		for int(number) >= len(known) {
			known = append(known, nil)
		}
		if known[number] == nil {
			known[number] = b.targetOf(f.links[i])
		}
		f.targets = append(f.targets, known[number])
	}
	if f.byNumber == nil {
		f.byNumber = map[*linktable.Table][]*target{}
	}
	f.byNumber[packed.Table()] = known
	return f.links, f.targets
}

func (b *Builder) targetOf(link page.Link) *target {
	if _, passes := b.model.Counts(link); !passes {
		return nil
	}
	return b.target(link.URL)
}
