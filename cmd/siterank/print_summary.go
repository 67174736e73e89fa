package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/solver"
)

func printSummary(o *output, r *ranking.Ranking) {
	fmt.Fprintln(o)
	size := count(r.PageCount, "page") + ", " + count(r.LinkCount, "link")
	if r.Crawl == nil {
		o.fact("Graph", "%s", size)
		if r.Input != nil {
			o.fact("Read as", "%s", describeInput(r.Input))
		}
	} else {
		o.fact("Crawled", "%s, %s, %s", size, count(len(r.Redirects), "redirect"), count(len(r.Broken), "broken link"))
		printUnfetched(o, r.Crawl)
		printRefused(o, r.Refused)
		printKinds(o, r.Crawl)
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
	switch text := strings.Join(parts, ", "); {
	case !c.Complete && text == "":
		o.fact("Incomplete", "some pages arrived only in part")
	case !c.Complete:
		o.fact("Incomplete", "not fetched: %s", text)
	case text != "":
		o.fact("Skipped", "%s", text)
	}
	if len(c.Orphans) > 0 {
		o.fact("Orphans", "%s that only a sitemap names", count(len(c.Orphans), "page"))
	}
}

// printRefused lists apart the hosts that a flag would let pages load from.
func printRefused(o *output, all []page.Refused) {
	const mostNamed = 8
	var allowable, barred []string
	for _, refused := range all {
		entry := fmt.Sprintf("%s (%s)", refused.Host, humanize.Comma(int64(refused.Count)))
		if slices.Contains(refused.Reasons, page.RefusedHost) {
			allowable = append(allowable, entry)
		} else {
			barred = append(barred, entry)
		}
	}
	list := func(entries []string) string {
		if len(entries) > mostNamed {
			entries = append(entries[:mostNamed], fmt.Sprintf("%d more hosts", len(entries)-mostNamed))
		}
		return strings.Join(entries, ", ")
	}
	if len(allowable) > 0 {
		o.fact("Not loaded", "requests to %s; if pages need one, add --render-allow HOST", list(allowable))
	}
	if len(barred) > 0 {
		o.fact("Refused", "ads, trackers, frames and the like at %s", list(barred))
	}
}

func printKinds(o *output, c *ranking.Crawl) {
	var parts []string
	for _, kind := range page.Kinds() {
		if tally := c.Kinds[kind]; tally.Count > 0 && kind != page.KindDuplicate {
			parts = append(parts, fmt.Sprintf("%s %s (%s of the rank)", humanize.Comma(int64(tally.Count)), kind, percent(tally.Rank)))
		}
	}
	if len(parts) > 0 {
		o.fact("Kinds", "%s", strings.Join(parts, ", "))
	}
	isReader := c.Model == "reader"
	switch twins := c.Kinds[page.KindDuplicate]; {
	case twins.Count > 0 && isReader:
		o.fact("Duplicates", "%s, folded into their canonical pages", count(twins.Count, "page"))
	case twins.Count > 0:
		o.fact("Duplicates", "%s with %s of the rank", count(twins.Count, "page"), percent(twins.Rank))
	}
	if isReader {
		o.fact("Model", "reader: links weighed by where they stand (a model, not traffic)")
	}
}

func printSolver(o *output, s *run.Summary) {
	method := fmt.Sprintf("%s at damping %v", s.Solver.Method, s.Solver.Damping)
	if s.Solver.FixedIterations {
		method += ", stopped after " + count(s.Solver.Iterations, "iteration") + " as asked"
	} else if s.Solver.Iterations > 0 {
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

func describeValidation(s *run.Summary) string {
	v := s.Validation
	switch {
	case !s.Solver.Converged:
		return fmt.Sprintf("not confirmed: the ranks did not converge, and power iteration differs by %.1e", v.L1Difference)
	case !v.Agrees:
		return fmt.Sprintf("FAILED: power iteration differs by %.1e", v.L1Difference)
	case !v.Converged:
		return fmt.Sprintf("not confirmed: power iteration did not converge in %s (still %.1e apart)",
			count(v.Iterations, "iteration"), v.L1Difference)
	case v.Start == solver.FromResult:
		return fmt.Sprintf("an independent power step from the result moves it by only %.1e (a uniform start would take too long)", v.L1Difference)
	}
	return fmt.Sprintf("power iteration agrees to %.1e after %s", v.L1Difference, count(v.Iterations, "iteration"))
}
