package report

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/web/weburl"
)

// mappedPages is how many of the top pages the link map shows.
const mappedPages = 30

// Pages holds every page by column, in falling order of rank. A page is named by its place.
type Pages struct {
	// A URL on this origin is written as its path.
	Origin string   `json:"origin"`
	URL    []string `json:"url"`
	Title  []string `json:"title"`
	Depth  []int    `json:"depth"`
	Status []int    `json:"status"`
	In     []int    `json:"in"`
	Out    []int    `json:"out"`
	// Parent is the page before on a shortest path, or -1.
	Parent []int `json:"parent"`
	// Kind is a place in Kinds, which is empty if the run lacks them.
	Kind  []int       `json:"kind"`
	Kinds []page.Kind `json:"kinds"`
	// Ranks are those of the run's own model, and Other those of the other one, or nil.
	Ranks
	Other *Ranks `json:"other"`
	// Section and Ads are places in Sections and AdKinds.
	Section  []int          `json:"section"`
	Sections []string       `json:"sections"`
	Ads      []int          `json:"ads"`
	AdKinds  []*ranking.Ads `json:"ad_kinds"`
	// Map is the links among the pages that either model puts at the top.
	Map [][2]int `json:"map"`
}

// dictionary numbers values as they first come.
type dictionary[T any] struct {
	places map[string]int
	values *[]T
}

func (d dictionary[T]) place(key string, value T) int {
	if _, known := d.places[key]; !known {
		d.places[key], *d.values = len(*d.values), append(*d.values, value)
	}
	return d.places[key]
}

func newPages(ctx context.Context, r *run.Run, ranked []ranking.Page) (*Pages, error) {
	place := make([]int, len(ranked))
	for i, p := range ranked {
		place[p.Number] = i
	}
	out := &Pages{Origin: weburl.Origin(r.Graph.Names[0]), Ranks: newRanks(r, place), Kinds: []page.Kind{}}
	byLinks, linksErr := r.ByLinks(ctx)
	byReaders, readersErr := r.ByReaders(ctx)
	if err := errors.Join(linksErr, readersErr); err != nil {
		return nil, err
	}
	switch {
	case byLinks != r:
		out.Other = new(newRanks(byLinks, place))
	case byReaders != nil:
		out.Other = new(newRanks(byReaders, place))
	}
	out.Map = linksAtTheTop(byLinks, cmp.Or(byReaders, byLinks), place)
	out.addColumns(analysis.Of(byLinks), ranked, place)
	return out, nil
}

func (out *Pages) addColumns(subject *analysis.Subject, ranked []ranking.Page, place []int) {
	const longestTitle = 120
	parents, sectionNames := subject.Parents(), subject.SectionNames()
	sections := dictionary[string]{map[string]int{}, &out.Sections}
	adKinds := dictionary[*ranking.Ads]{map[string]int{}, &out.AdKinds}
	kinds := dictionary[page.Kind]{map[string]int{}, &out.Kinds}
	for _, p := range ranked {
		if path, onOrigin := strings.CutPrefix(p.URL, out.Origin+"/"); onOrigin {
			p.URL = "/" + path
		}
		parent := -1
		if parents[p.Number] >= 0 && p.Number != 0 {
			parent = place[parents[p.Number]]
		}
		adsKey, _ := json.Marshal(p.Ads) // Plain data always encodes.

		out.URL = append(out.URL, p.URL)
		out.Title = append(out.Title, strings.ToValidUTF8(p.Title[:min(len(p.Title), longestTitle)], ""))
		out.Depth = append(out.Depth, p.Depth)
		out.Status = append(out.Status, p.Status)
		out.In = append(out.In, p.Inlinks)
		out.Out = append(out.Out, p.Outlinks)
		out.Parent = append(out.Parent, parent)
		out.Ads = append(out.Ads, adKinds.place(string(adsKey), p.Ads))
		out.Section = append(out.Section, sections.place(sectionNames[p.Number], sectionNames[p.Number]))
		if p.Kind != "" {
			out.Kind = append(out.Kind, kinds.place(string(p.Kind), p.Kind))
		}
	}
}

func linksAtTheTop(byLinks, byReaders *run.Run, place []int) [][2]int {
	mapped := slices.Concat(top.Highest(byLinks.Ranks, mappedPages), top.Highest(byReaders.Ranks, mappedPages))
	slices.Sort(mapped)
	mapped = slices.Compact(mapped)
	links := [][2]int{}
	for _, target := range mapped {
		for _, source := range byLinks.Graph.Into(target) {
			if _, isMapped := slices.BinarySearch(mapped, int(source)); isMapped && int(source) != target {
				links = append(links, [2]int{place[source], place[target]})
			}
		}
	}
	return links
}
