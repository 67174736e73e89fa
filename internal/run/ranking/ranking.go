// Package ranking is the shape in which ranks leave the program: the JSON of the
// command line and the API, and the source of every table.
package ranking

import (
	"math"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/layers"
)

// Ranking is a graph's pages in falling order of rank.
type Ranking struct {
	Run int64 `json:"run,omitempty"`
	*Crawl
	// Input is set for a graph file.
	Input *layers.Input `json:"input,omitempty"`
	run.Summary
	// PageCount counts all pages, also when Pages holds only the top.
	PageCount int    `json:"page_count"`
	LinkCount int    `json:"link_count"`
	Pages     []Page `json:"pages"`
	Analysis
}

// Crawl is what only a crawl knows of a site.
type Crawl struct {
	URL      string `json:"url"`
	Complete bool   `json:"complete"`
	// Model is "links" or "reader".
	Model string `json:"model"`
	// Kinds sums up the pages of each kind, and Duplicates those that are canonical twins.
	Kinds      map[page.Kind]Tally `json:"kinds,omitempty"`
	Duplicates *Tally              `json:"duplicates,omitempty"`
	Redirects  []page.Redirect     `json:"redirects"`
	Skipped    []page.Skip         `json:"skipped"`
	Orphans    []string            `json:"orphans"`
	Broken     []Broken            `json:"broken"`
	// Soft404s are the pages that answer 200 and say that they do not exist.
	Soft404s []Broken `json:"soft_404s,omitempty"`
	// Refused lists what pages in the browser asked for in vain. It is nil if no browser was used.
	Refused []page.Refused `json:"refused,omitzero"`
}

// Tally is a number of pages, and the rank that they hold.
type Tally struct {
	Count int     `json:"count"`
	Rank  float64 `json:"rank"`
}

// Page is one ranked page.
type Page struct {
	// Number is the page's place in the graph.
	Number int     `json:"-"`
	URL    string  `json:"url"`
	Rank   float64 `json:"rank"`
	// ReaderRank is its rank under the reader model, where that has been worked out.
	ReaderRank *float64 `json:"reader_rank,omitempty"`
	// Score is the rank on a logarithmic scale, from 0 for the least to 100.
	Score int `json:"score"`
	*Answer
	*Fetched
	// Inlinks counts the pages that pass it rank, and Outlinks the shares that it gives.
	Inlinks  int `json:"inlinks"`
	Outlinks int `json:"outlinks"`
	Scores
	Ads    *Ads    `json:"ads,omitempty"`
	Layout *Layout `json:"layout,omitempty"`
}

// Layout is what an audit adds to a page that it has opened in the browser.
type Layout struct {
	page.Layout
	// Paid is the same page as a paid visit got it.
	Paid *page.Layout `json:"paid,omitempty"`
}

// Ads is what an audit adds to a page.
type Ads struct {
	State    string    `json:"state"`
	Networks []string  `json:"networks"`
	Slots    int       `json:"slots"`
	Accounts []Account `json:"accounts"`
}

// Account is a seller account. Authorized is null where it cannot be known.
type Account struct {
	Network    string `json:"network"`
	System     string `json:"system"`
	ID         string `json:"id"`
	Authorized *bool  `json:"authorized"`
}

// Answer is known from a crawl, and from some exports.
type Answer struct {
	Status int `json:"status"`
}

// Fetched is what only a crawl knows of a page.
type Fetched struct {
	Kind            page.Kind `json:"kind,omitempty"`
	Depth           int       `json:"depth"`
	Title           string    `json:"title"`
	ContentType     string    `json:"content_type"`
	Size            int64     `json:"size"`
	ResponseSeconds float64   `json:"response_seconds"`
	Canonical       string    `json:"canonical,omitempty"`
	Noindex         bool      `json:"noindex"`
	Soft404         bool      `json:"soft_404,omitempty"`
	Rendered        bool      `json:"rendered,omitempty"`
	Problem         string    `json:"problem,omitempty"`
}

// Of returns a run as it is shown.
func Of(r *run.Run) *Ranking { return of(r, top.Order(r.Ranks)) }

// TopOf is [Of] with only some top pages, or all for 0. That saves much memory on a large graph file.
func TopOf(r *run.Run, pages int) *Ranking {
	if pages == 0 || r.Site != nil { // A crawl's totals need all pages.
		return Of(r)
	}
	return of(r, top.Highest(r.Ranks, min(pages, len(r.Ranks))))
}

func of(r *run.Run, order []int) *Ranking {
	shown := &Ranking{
		Run:       r.ID,
		Summary:   r.Summary,
		PageCount: r.Graph.Pages(),
		LinkCount: len(r.Graph.Sources),
		Pages:     pagesOf(r, order),
		Input:     r.Graph.Input,
	}
	if site := r.Site; site != nil {
		// Each list starts from an empty one, so that JSON shows [] and not null.
		shown.Crawl = &Crawl{
			URL:       site.Pages[0].URL,
			Complete:  site.Complete(),
			Model:     r.Settings.ModelName(),
			Broken:    wasted(site, r.Ranks, (*page.Page).Broken),
			Soft404s:  wasted(site, r.Ranks, func(p *page.Page) bool { return p.Soft404 }),
			Redirects: append([]page.Redirect{}, site.Redirects...),
			Skipped:   append([]page.Skip{}, site.Skipped...),
			Orphans:   append([]string{}, site.Orphans...),
		}
		shown.addKinds(r)
		if r.Settings.Crawl.Render {
			shown.Refused = page.SumRefused(r.Refused)
		}
	}
	if r.Site != nil && r.Settings.Model.Reader {
		shown.AddReaderRanks(r.Ranks)
	}
	return shown
}

func pagesOf(r *run.Run, order []int) []Page {
	g, score := r.Graph, scorer(r.Ranks)
	pages := make([]Page, len(order))
	// Redirects can double a link. This holds, for each source, the last page that counted it, plus one.
	countedBy := make([]int32, g.Pages())
	for place, i := range order {
		p := Page{Number: i, URL: g.Names[i], Rank: r.Ranks[i], Score: score(r.Ranks[i]), Outlinks: int(g.Shares[i])}
		for _, source := range g.Into(i) {
			if countedBy[source] != int32(i+1) {
				countedBy[source] = int32(i + 1)
				p.Inlinks++
			}
		}
		if r.Site != nil {
			p.Answer, p.Fetched = &Answer{r.Site.Pages[i].Status}, fetchedOf(r.Site.Pages[i])
		} else if g.Input != nil {
			if status, isKnown := g.Input.Statuses[p.URL]; isKnown {
				p.Answer = &Answer{status}
			}
		}
		pages[place] = p
	}
	return pages
}

func fetchedOf(p *page.Page) *Fetched {
	return &Fetched{
		Depth:           p.Depth,
		Title:           p.Title,
		ContentType:     p.ContentType,
		Size:            p.Size,
		ResponseSeconds: p.ResponseTime.Seconds(),
		Canonical:       p.Canonical,
		Noindex:         p.Noindex,
		Soft404:         p.Soft404,
		Rendered:        p.Rendered,
		Problem:         p.Problem,
	}
}

func scorer(ranks []float64) func(float64) int {
	least, most := math.Inf(1), 0.0
	for _, rank := range ranks {
		if rank > 0 {
			least, most = min(least, rank), max(most, rank)
		}
	}
	span := math.Log(most) - math.Log(least)
	return func(rank float64) int {
		switch {
		case rank <= 0:
			return 0
		case span < 1e-6: // all equal, but for rounding
			return 100
		}
		return int(math.Round(100 * (math.Log(rank) - math.Log(least)) / span))
	}
}
