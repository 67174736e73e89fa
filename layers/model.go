package layers

import (
	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/solver"
)

// Model is the link model: the options by which a crawl's pages become a graph.
// Its zero value is the default.
type Model struct {
	Nofollow page.Nofollow
}

// Check reports an option that is out of range.
func (m Model) Check() error { return m.Nofollow.Check() }

// Counts says whether a link takes a share of its page's rank, and whether that
// share reaches the link's target.
func (m Model) Counts(link page.Link) (takesShare, passes bool) {
	return m.Nofollow.Shares(link), m.Nofollow.Passes(link)
}

// NewBuilder returns a builder that hands each block to emit.
func (m Model) NewBuilder(emit func(solver.Block)) *Builder {
	return &Builder{model: m, emit: emit, targets: map[string]*target{}}
}

// Graph returns the graph of a crawl. Its pages keep their order.
func (m Model) Graph(site *page.Site) *Graph {
	builder := m.NewBuilder(func(solver.Block) {})
	builder.Add(page.Visit{Redirects: site.Redirects})
	for _, p := range site.Pages {
		builder.Add(page.Visit{Page: p, Queued: len(site.Pages)})
	}
	builder.Flush()
	return builder.Graph()
}

// Unreached lists the URLs that links pass rank to, and of which the site knows nothing.
func (m Model) Unreached(site *page.Site) []string {
	known := map[string]bool{}
	for _, p := range site.Pages {
		known[p.URL] = true
	}
	for _, hop := range site.Redirects {
		known[hop.From] = true
	}
	for _, skip := range site.Skipped {
		known[skip.URL] = true
	}
	var urls []string
	for _, p := range site.Pages {
		for _, link := range p.Links {
			if _, passes := m.Counts(link); passes && !known[link.URL] {
				known[link.URL] = true
				urls = append(urls, link.URL)
			}
		}
	}
	return urls
}

// FromSite is [Model.Graph] for a model with only its nofollow option set.
func FromSite(site *page.Site, nofollow page.Nofollow) *Graph {
	return Model{Nofollow: nofollow}.Graph(site)
}

// NewBuilder is [Model.NewBuilder] for a model with only its nofollow option set.
func NewBuilder(nofollow page.Nofollow, emit func(solver.Block)) *Builder {
	return Model{Nofollow: nofollow}.NewBuilder(emit)
}
