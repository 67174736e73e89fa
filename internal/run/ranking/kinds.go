package ranking

import (
	"slices"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run"
)

const allNameHome = "pages that differ all give the start page as their canonical URL, which is a fault of the site: " +
	"they are not taken for duplicates of it"

func (r *Ranking) addKinds(of *run.Run) {
	if !of.Site.HasKinds() {
		return
	}
	twins := of.Twins()
	if twins.AllNameHome {
		r.Warnings = append(slices.Clip(r.Warnings), allNameHome)
	}
	kinds := of.Kinds(twins)
	r.Kinds = map[page.Kind]Tally{}
	for _, p := range r.Pages {
		p.Kind = kinds[p.Number]
		sum := r.Kinds[p.Kind]
		r.Kinds[p.Kind] = Tally{Count: sum.Count + 1, Rank: sum.Rank + p.Rank}
	}
	r.Duplicates = new(r.Kinds[page.KindDuplicate])
}

// AddReaderRanks gives each page its rank under the reader model.
func (r *Ranking) AddReaderRanks(ranks []float64) {
	for i, p := range r.Pages {
		r.Pages[i].ReaderRank = &ranks[p.Number]
	}
}

// Keep leaves only some pages in the lists of ranked pages. Their ranks, and the totals, stay as they are.
func (r *Ranking) Keep(shown run.Shown) {
	r.Pages = run.Only(shown, r.Pages, func(p Page) string { return p.URL })
	r.Movers = run.Only(shown, r.Movers, func(m Mover) string { return m.URL })
	for i, list := range r.Leaders {
		r.Leaders[i].Pages = run.Only(shown, list.Pages, func(s Scored) string { return s.URL })
	}
}
