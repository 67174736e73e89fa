package report

import (
	"slices"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
)

// Under the reader model each source needs a figure of its own, so only the pages at the top get theirs.
const mostExplained = 20_000

// Ranks are the columns that depend on the model.
type Ranks struct {
	Model string    `json:"model"`
	Rank  []float32 `json:"rank"`
	// Sources are the pages that give most of a page's rank.
	Sources [][]int `json:"sources"`
	// Given is what each of those gives, under the reader model. Under the links
	// model that follows from their ranks and their numbers of links.
	Given [][]float32 `json:"given,omitempty"`
	// Teleport is what a teleport target has without links.
	Teleport float64 `json:"teleport"`
	// Targets has 1 for each of those and 0 for the other pages, or is nil if all pages are.
	Targets []int `json:"targets,omitempty"`
}

func newRanks(r *run.Run, place []int) Ranks {
	n, teleports := len(place), analysis.Of(r).Teleports()
	out := Ranks{Model: r.Settings.ModelName(), Rank: make([]float32, n), Sources: make([][]int, n), Teleport: slices.Max(teleports)}
	for number, rank := range r.Ranks {
		out.Rank[place[number]], out.Sources[place[number]] = float32(rank), []int{}
	}
	if !r.Settings.Model.Reader {
		for number := range n {
			out.Sources[place[number]], _ = mainSources(r, number, place)
		}
		return out
	}
	out.Given, out.Targets = make([][]float32, n), make([]int, n)
	for number, teleport := range teleports {
		if teleport > 0 {
			out.Targets[place[number]] = 1
		}
	}
	for _, number := range top.Highest(r.Ranks, mostExplained) {
		out.Sources[place[number]], out.Given[place[number]] = mainSources(r, number, place)
	}
	return out
}

// mainSources returns the places of the pages whose links give a page most, and what they give.
func mainSources(r *run.Run, number int, place []int) (sources []int, given []float32) {
	sources = []int{}
	for source, part := range r.Graph.LinksInto(number) {
		amount := float32(r.Settings.Solve.Damping * r.Ranks[source] * part)
		at := len(given)
		for at > 0 && given[at-1] < amount {
			at--
		}
		if at < mostSources {
			sources = top.First(slices.Insert(sources, at, place[source]), mostSources)
			given = top.First(slices.Insert(given, at, amount), mostSources)
		}
	}
	return sources, given
}
