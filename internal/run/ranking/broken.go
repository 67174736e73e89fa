package ranking

import (
	"cmp"
	"slices"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/linktable"
)

// Broken is a URL that answers with an error, or not at all.
type Broken struct {
	URL     string `json:"url"`
	Status  int    `json:"status"`
	Problem string `json:"problem,omitempty"`
	// Rank is what the links to it waste.
	Rank float64 `json:"rank"`
	// Sources hold those links, highest rank first.
	Sources []Source `json:"sources"`
}

// Source is a page that holds a link.
type Source struct {
	URL    string `json:"url"`
	Anchor string `json:"anchor"`
	// Via is the URL in the link, if that redirects to the target.
	Via  string `json:"via,omitempty"`
	rank float64
}

// wasted lists the pages that are dead, with the links to them, worst waste of rank first.
func wasted(site *page.Site, ranks []float64, isDead func(*page.Page) bool) []Broken {
	list := []Broken{}
	index := map[string]int{}
	for i, p := range site.Pages {
		if isDead(p) {
			index[p.URL] = len(list)
			list = append(list, Broken{URL: p.URL, Status: p.Status, Problem: p.Problem, Rank: ranks[i], Sources: []Source{}})
		}
	}
	if len(list) == 0 {
		return list
	}
	for from, end := range site.RedirectEnds() {
		if at, found := index[end]; found {
			index[from] = at
		}
	}
	var unpacker linktable.Unpacker
	for i, p := range site.Pages {
		for _, link := range unpacker.LinksOf(p) {
			if at, found := index[link.URL]; found {
				source := Source{URL: p.URL, Anchor: link.Anchor, rank: ranks[i]}
				if link.URL != list[at].URL {
					source.Via = link.URL
				}
				list[at].Sources = append(list[at].Sources, source)
			}
		}
	}
	for _, b := range list {
		slices.SortStableFunc(b.Sources, func(x, y Source) int { return cmp.Compare(y.rank, x.rank) })
	}
	slices.SortStableFunc(list, func(x, y Broken) int { return cmp.Compare(y.Rank, x.Rank) })
	return list
}
