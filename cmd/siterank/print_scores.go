package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/text/tabular"
)

func exactly(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

// scoreColumns has a column for each further score that the pages hold.
func scoreColumns(r *ranking.Ranking, format func(float64) string) (columns []pageColumn) {
	scores := func(p ranking.Page) []*float64 {
		return []*float64{p.RankBefore, p.Authority, p.Hub, p.InDegree, p.Trust, p.SpamMass}
	}
	for i, name := range []string{"rank_before", "authority", "hub", "indegree", "trust", "spam_mass"} {
		if len(r.Pages) > 0 && scores(r.Pages[0])[i] != nil {
			columns = append(columns, tabular.Figure(name, func(p ranking.Page) string { return format(*scores(p)[i]) }))
		}
	}
	return columns
}

// printComparison prints each algorithm's top pages, and how far they agree.
func printComparison(o *output, r *ranking.Ranking) (err error) {
	for _, list := range r.Leaders {
		if list.Algorithm != "pagerank" { // that is the main table
			err = errors.Join(err, section(o, "Top by "+list.Algorithm, []tabular.Column[ranking.Scored]{
				tabular.Figure(list.Algorithm, func(s ranking.Scored) string { return share(s.Value) }),
				tabular.Text("page", func(s ranking.Scored) string { return s.URL }),
			}, top.First(list.Pages, o.rows())))
		}
	}
	return errors.Join(err, section(o, "Overlap of the top pages", []tabular.Column[ranking.Jaccard]{
		tabular.Text("pair", func(j ranking.Jaccard) string { return j.A + ", " + j.B }),
		tabular.Int("top", func(j ranking.Jaccard) int { return j.K }),
		tabular.Figure("jaccard", func(j ranking.Jaccard) string { return fmt.Sprintf("%.3f", j.Value) }),
	}, r.Jaccard))
}
