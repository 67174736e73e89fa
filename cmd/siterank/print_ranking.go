package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/ranking"
	"github.com/siterank/siterank/internal/tabular"
)

type pageColumn = tabular.Column[ranking.Page]

// printRanking prints the ranks, and fails if they cannot be relied on.
func (a *app) printRanking(o *output, r *ranking.Ranking) error {
	shown := *r
	shown.Pages = ranking.Top(r.Pages, o.rows())
	var err error
	switch o.format {
	case formatJSON:
		err = tabular.WriteJSON(o, shown)
	case formatCSV:
		err = tabular.WriteCSV(o, append(csvColumns(r), scoreColumns(r, exactly)...), shown.Pages)
	case formatTable:
		err = printRankingTable(o, &shown)
	}
	if err != nil {
		return err
	}
	return a.printCaveats(o, &r.Summary)
}

// printCaveats says on standard error what a reader of the result must not miss.
func (a *app) printCaveats(o *output, s *ranking.Summary) error {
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

func printRankingTable(o *output, r *ranking.Ranking) error {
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
		columns = append(columns, tabular.Text("title", func(p ranking.Page) string { return shorten(p.Title, 40) }))
	}
	columns = slices.Insert(columns, 1, scoreColumns(r, share)...)
	if err := errors.Join(tabular.WriteText(o, columns, r.Pages), printComparison(o, r)); err != nil {
		return err
	}
	if r.Crawl != nil {
		if err := section(o, "Broken links, by the rank that they waste", brokenColumns, ranking.Top(r.Broken, o.rows())); err != nil {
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

func printSummary(o *output, r *ranking.Ranking) {
	fmt.Fprintln(o)
	size := count(r.PageCount, "page") + ", " + count(r.LinkCount, "link")
	if r.Crawl == nil {
		o.fact("Graph", "%s", size)
	} else {
		o.fact("Crawled", "%s, %s, %s", size, count(len(r.Redirects), "redirect"), count(len(r.Broken), "broken link"))
		printUnfetched(o, r.Crawl)
	}
	printSolver(o, &r.Summary)
	if r.Run != 0 {
		o.fact("Run", "%d", r.Run)
	}
}

func printUnfetched(o *output, c *ranking.Crawl) {
	reasons := map[page.Reason]int{}
	for _, skip := range c.Skipped {
		reasons[skip.Reason]++
	}
	var parts []string
	for _, reason := range slices.Sorted(maps.Keys(reasons)) {
		parts = append(parts, fmt.Sprintf("%d %s", reasons[reason], reason))
	}
	if text := strings.Join(parts, ", "); !c.Complete {
		o.fact("Incomplete", "not fetched: %s", text)
	} else if text != "" {
		o.fact("Skipped", "%s", text)
	}
	if len(c.Orphans) > 0 {
		o.fact("Orphans", "%s that only a sitemap names", count(len(c.Orphans), "page"))
	}
}

func printSolver(o *output, s *ranking.Summary) {
	method := fmt.Sprintf("%s at damping %v", s.Solver.Method, s.Solver.Damping)
	if s.Solver.Iterations > 0 {
		method += ", " + count(s.Solver.Iterations, "iteration")
	}
	if s.Solver.ErrorBound != nil {
		o.fact("Method", "%s, error bound %.1e", method, *s.Solver.ErrorBound)
	} else {
		o.fact("Method", "%s, where no error bound exists", method)
	}
	if s.Solver.Reason != "" {
		o.fact("Why", "%s", s.Solver.Reason)
	}
	if s.Validation != nil {
		o.fact("Validation", "%s", describeValidation(s))
	}
	if s.CrawlSeconds > 0 {
		o.fact("Time", "%s to crawl; ranks ready %s after the last page", seconds(s.CrawlSeconds), seconds(s.Solver.TailSeconds))
	} else {
		o.fact("Time", "%s to solve", seconds(s.Solver.TailSeconds))
	}
}

func describeValidation(s *ranking.Summary) string {
	v := s.Validation
	switch {
	case !s.Solver.Converged:
		return fmt.Sprintf("not confirmed: the ranks did not converge, and power iteration differs by %.1e", v.L1Difference)
	case !v.Agrees:
		return fmt.Sprintf("FAILED: power iteration differs by %.1e", v.L1Difference)
	case !v.Converged:
		return fmt.Sprintf("not confirmed: power iteration did not converge in %s (still %.1e apart)",
			count(v.Iterations, "iteration"), v.L1Difference)
	}
	return fmt.Sprintf("power iteration agrees to %.1e after %s", v.L1Difference, count(v.Iterations, "iteration"))
}
