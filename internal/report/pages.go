package report

import (
	"encoding/json"
	"slices"
	"strings"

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
	Origin string    `json:"origin"`
	URL    []string  `json:"url"`
	Title  []string  `json:"title"`
	Rank   []float32 `json:"rank"`
	Depth  []int     `json:"depth"`
	Status []int     `json:"status"`
	In     []int     `json:"in"`
	Out    []int     `json:"out"`
	// Parent is the page before on a shortest path, or -1. Sources give most of its rank.
	Parent  []int   `json:"parent"`
	Sources [][]int `json:"sources"`
	// Section and Ads are places in Sections and AdKinds.
	Section  []int          `json:"section"`
	Sections []string       `json:"sections"`
	Ads      []int          `json:"ads"`
	AdKinds  []*ranking.Ads `json:"ad_kinds"`
	// Map is the links among the top pages. Teleport is what every page has without links.
	Map      [][2]int `json:"map"`
	Teleport float64  `json:"teleport"`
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

func newPages(r *run.Run, ranked []ranking.Page) *Pages {
	const longestTitle = 120
	subject := analysis.Of(r)
	out := &Pages{Origin: weburl.Origin(r.Graph.Names[0]), Map: [][2]int{}, Teleport: subject.Explain(0).Teleport}
	place := make([]int, len(ranked))
	for i, p := range ranked {
		place[p.Number] = i
	}
	parents, sectionNames := subject.Parents(), subject.SectionNames()
	sections, kinds := dictionary[string]{map[string]int{}, &out.Sections}, dictionary[*ranking.Ads]{map[string]int{}, &out.AdKinds}
	for i, p := range ranked {
		if path, onOrigin := strings.CutPrefix(p.URL, out.Origin+"/"); onOrigin {
			p.URL = "/" + path
		}
		out.URL, out.Title = append(out.URL, p.URL), append(out.Title, strings.ToValidUTF8(p.Title[:min(len(p.Title), longestTitle)], ""))
		out.Rank, out.Depth, out.Status = append(out.Rank, float32(p.Rank)), append(out.Depth, p.Depth), append(out.Status, p.Status)
		out.In, out.Out, out.Parent = append(out.In, p.Inlinks), append(out.Out, p.Outlinks), append(out.Parent, -1)
		if parent := parents[p.Number]; parent >= 0 && p.Number != 0 {
			out.Parent[i] = place[parent]
		}
		key, _ := json.Marshal(p.Ads) // plain data always encodes
		out.Ads = append(out.Ads, kinds.place(string(key), p.Ads))
		out.Section = append(out.Section, sections.place(sectionNames[p.Number], sectionNames[p.Number]))
		out.Sources = append(out.Sources, mainSources(r, p.Number, place))
		for _, source := range r.Graph.Into(p.Number) {
			if i < mappedPages && place[source] < mappedPages && place[source] != i {
				out.Map = append(out.Map, [2]int{place[source], i})
			}
		}
	}
	return out
}

func mainSources(r *run.Run, page int, place []int) []int {
	passed := func(source int32) float64 { return r.Ranks[source] / float64(r.Graph.Shares[source]) }
	var best []int32
	for _, source := range r.Graph.Into(page) {
		at := len(best)
		for at > 0 && passed(best[at-1]) < passed(source) {
			at--
		}
		if at < mostSources {
			best = top.First(slices.Insert(best, at, source), mostSources)
		}
	}
	places := make([]int, len(best))
	for i, source := range best {
		places[i] = place[source]
	}
	return places
}
