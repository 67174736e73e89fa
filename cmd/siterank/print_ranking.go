package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/text/tabular"
)

type pageColumn = tabular.Column[ranking.Page]

// printRanking prints the ranks, and fails if they cannot be relied on.
func (a *app) printRanking(o *output, r *ranking.Ranking) error {
	// The columns are chosen first, as a filter may leave no page to tell them by.
	scores, exactScores := scoreColumns(r, share), scoreColumns(r, exactly)
	r.Keep(o.shown)
	shown := *r
	shown.Pages = top.First(r.Pages, o.rows())
	var err error
	switch o.format {
	case formatJSON:
		err = tabular.WriteJSON(o, shown)
	case formatCSV:
		err = tabular.WriteCSV(o, slices.Concat(csvColumns(r), exactScores, kindColumns(r), exportedStatus(r)), shown.Pages)
	case formatTable:
		err = printRankingTable(o, &shown, scores)
	}
	if err != nil {
		return err
	}
	return a.printCaveats(o, &r.Summary)
}

// printCaveats says on standard error what a reader of the result must not miss.
func (a *app) printCaveats(o *output, s *run.Summary) error {
	a.note("warning", s.Warnings...)
	if o.format != formatTable { // a table's summary says these itself
		if s.Solver.Reason != "" {
			a.note("note", s.Solver.Reason+"; "+string(s.Solver.Method)+" took over")
		}
		if s.Validation != nil && !s.Validation.Converged {
			a.note("note", describeValidation(s))
		}
	}
	return s.Err()
}

func csvColumns(r *ranking.Ranking) []pageColumn {
	columns := []pageColumn{
		tabular.Text("url", func(p ranking.Page) string { return p.URL }),
		tabular.Float("rank", func(p ranking.Page) float64 { return p.Rank }),
		tabular.Int("score", func(p ranking.Page) int { return p.Score }),
		tabular.Int("inlinks", func(p ranking.Page) int { return p.Inlinks }),
		tabular.Int("outlinks", func(p ranking.Page) int { return p.Outlinks }),
	}
	if r.Crawl == nil {
		return columns
	}
	columns = slices.Insert(columns, 3,
		tabular.Int("depth", func(p ranking.Page) int { return p.Depth }),
		tabular.Int("status", func(p ranking.Page) int { return p.Status }),
		tabular.Text("title", func(p ranking.Page) string { return p.Title }))
	return append(columns,
		tabular.Text("content_type", func(p ranking.Page) string { return p.ContentType }),
		tabular.Int("size", func(p ranking.Page) int { return int(p.Size) }),
		tabular.Float("response_seconds", func(p ranking.Page) float64 { return p.ResponseSeconds }),
		tabular.Text("canonical", func(p ranking.Page) string { return p.Canonical }),
		tabular.Text("noindex", func(p ranking.Page) string { return strconv.FormatBool(p.Noindex) }),
		tabular.Text("problem", func(p ranking.Page) string { return p.Problem }))
}

// exportedStatus is empty unless an SEO tool's export gives statuses.
func exportedStatus(r *ranking.Ranking) []pageColumn {
	if r.Input == nil || len(r.Input.Statuses) == 0 {
		return nil
	}
	return []pageColumn{tabular.Figure("status", func(p ranking.Page) string {
		if p.Answer == nil {
			return ""
		}
		return strconv.Itoa(p.Status)
	})}
}

// kindColumns is empty for a file, and for a run that lacks kinds.
func kindColumns(r *ranking.Ranking) []pageColumn {
	if r.Crawl == nil || r.Kinds == nil {
		return nil
	}
	return []pageColumn{tabular.Text("kind", func(p ranking.Page) string { return string(p.Kind) })}
}

func printRankingTable(o *output, r *ranking.Ranking, scores []pageColumn) error {
	columns := []pageColumn{
		tabular.Figure("rank", func(p ranking.Page) string { return share(p.Rank) }),
		tabular.Int("score", func(p ranking.Page) int { return p.Score }),
		tabular.Int("in", func(p ranking.Page) int { return p.Inlinks }),
		tabular.Int("out", func(p ranking.Page) int { return p.Outlinks }),
		tabular.Text("page", func(p ranking.Page) string { return p.URL }),
	}
	if r.Crawl != nil {
		columns = slices.Insert(columns, 2,
			tabular.Int("depth", func(p ranking.Page) int { return p.Depth }),
			tabular.Int("status", func(p ranking.Page) int { return p.Status }))
		columns = slices.Insert(columns, len(columns)-1, kindColumns(r)...)
		columns = append(columns, tabular.Text("title", func(p ranking.Page) string { return shorten(p.Title, 40) }))
	}
	columns = slices.Insert(columns, len(columns)-1, exportedStatus(r)...)
	columns = slices.Insert(columns, 1, scores...)
	if err := errors.Join(tabular.WriteText(o, columns, r.Pages), printComparison(o, r)); err != nil {
		return err
	}
	if r.Crawl != nil {
		err := errors.Join(
			section(o, "Broken links, by the rank that they waste", brokenColumns, top.First(r.Broken, o.rows())),
			section(o, "Soft 404s: they answer 200, and say that they do not exist", brokenColumns, top.First(r.Soft404s, o.rows())))
		if err != nil {
			return err
		}
	}
	printSummary(o, r)
	return nil
}

var brokenColumns = []tabular.Column[ranking.Broken]{
	tabular.Figure("rank", func(b ranking.Broken) string { return share(b.Rank) }),
	tabular.Int("status", func(b ranking.Broken) int { return b.Status }),
	tabular.Text("page", func(b ranking.Broken) string { return b.URL }),
	tabular.Text("linked from", func(b ranking.Broken) string {
		switch len(b.Sources) {
		case 0:
			return ""
		case 1:
			return b.Sources[0].URL
		}
		return fmt.Sprintf("%s and %d more", b.Sources[0].URL, len(b.Sources)-1)
	}),
}
