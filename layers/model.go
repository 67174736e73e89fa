package layers

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/solver"
)

// Model is the link model: the options by which a crawl's pages become a graph.
// Its zero value is the default, in which all links of a page are equal.
type Model struct {
	Nofollow page.Nofollow
	// Reader weighs links by where they stand, folds canonical twins into their
	// originals, and teleports only to the start page and to content pages.
	Reader bool
	// ContentShare is the part of a page's rank that its content links share under
	// Reader. The links of its template share the rest. See [DefaultContentShare].
	ContentShare float64
}

// DefaultContentShare is an assumption, with no click data behind it.
const DefaultContentShare = 0.7

// Check reports an option that is out of range.
func (m Model) Check() error {
	if !(m.ContentShare >= 0 && m.ContentShare <= 1) {
		return fmt.Errorf("content-share %v is out of range: use a number from 0 to 1, such as 0.7", m.ContentShare)
	}
	return m.Nofollow.Check()
}

// Counts says whether a link takes a share of its page's rank, and whether that
// share reaches the link's target.
func (m Model) Counts(link page.Link) (takesShare, passes bool) {
	return m.Nofollow.Shares(link), m.Nofollow.Passes(link)
}

// Weights returns the part of a page's rank that each of its links takes.
//
// Under Reader the k-th link of the content weighs 1/√k, and so does the k-th of
// the template. A page with only one sort of link gives that sort everything.
func (m Model) Weights(links []page.Link) []float64 {
	var content, template []int
	for i, link := range links {
		switch takesShare, _ := m.Counts(link); {
		case !takesShare:
		case m.Reader && link.ContentPlace > 0:
			content = append(content, i)
		default:
			template = append(template, i)
		}
	}
	slices.SortStableFunc(content, func(a, b int) int { return cmp.Compare(links[a].ContentPlace, links[b].ContentPlace) })
	contentShare := m.ContentShare
	if len(template) == 0 {
		contentShare = 1
	} else if len(content) == 0 {
		contentShare = 0
	}
	weights := make([]float64, len(links))
	m.divide(contentShare, content, weights)
	m.divide(1-contentShare, template, weights)
	return weights
}

// divide shares a part of the rank among some links, in their order.
func (m Model) divide(part float64, links []int, weights []float64) {
	sum := 0.0
	// From the smallest up, so that the sum is as exact as it can be.
	for k, link := range slices.Backward(links) {
		weights[link] = 1
		if m.Reader {
			weights[link] = 1 / math.Sqrt(float64(k+1))
		}
		sum += weights[link]
	}
	for _, link := range links {
		weights[link] *= part / sum
	}
}

// NewBuilder returns a builder that hands each block to emit.
func (m Model) NewBuilder(emit func(solver.Block)) *Builder {
	return &Builder{model: m, emit: emit, twins: newFolding()}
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
		for _, link := range p.AllLinks() {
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
