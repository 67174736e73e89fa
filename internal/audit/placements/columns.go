package placements

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/text/textfile"
)

// columns are places in a row; -1 is none.
type columns struct {
	url, impressions, cost int
	// others name a placement too, and stand in where its address is blank.
	others []int
	names  []string // nil without a header
	notes  []string
}

// mostTitleRows may stand above the header.
const mostTitleRows = 60

// headerScore counts the kinds of column that a row names. A title such as
// "Report for, URL" names fewer than the header does.
func headerScore(cells []string, o Options) (score int) {
	namesAddress := slices.ContainsFunc(cells, func(name string) bool { return addressTier(name) >= 0 })
	if o.URLColumn != "" {
		if _, err := named(cells, o.URLColumn); err != nil {
			return 0
		}
		namesAddress = true
	}
	if namesAddress {
		score++
	}
	for _, k := range []kind{impressionsKind, costKind} {
		place, _, err := k.find(cells, "")
		if place >= 0 && len(cells) > 1 || err != nil && namesAddress {
			score++
		}
	}
	if score < 2 && slices.ContainsFunc(cells, isAddress) || slices.ContainsFunc(cells, isFigure) && score < 3 {
		return 0
	}
	return score
}

// findHeader returns the place of the row that looks most like one, and its score.
func findHeader(table []textfile.Row, o Options) (header, best int) {
	for i, row := range top.First(table, mostTitleRows) {
		if score := headerScore(row.Cells, o); score > best {
			header, best = i, score
		}
	}
	return header, best
}

// findColumns returns the rows below the header.
func findColumns(table []textfile.Row, o Options) (columns, []textfile.Row, error) {
	header, score := findHeader(table, o)
	if score == 0 {
		return withoutHeader(table, o)
	}
	c, below := columns{names: table[header].Cells}, table[header+1:]
	if len(c.names) == 1 {
		asWholeLines(below)
	}
	urlErr := c.chooseAddress(below, o.URLColumn)
	impressions, _, impressionsErr := impressionsKind.find(c.names, o.ImpressionsColumn)
	cost, rivals, costErr := costKind.find(c.names, o.CostColumn)
	if err := cmp.Or(urlErr, impressionsErr, costErr); err != nil {
		return columns{}, nil, table[header].Errorf("%w", err)
	}
	c.impressions, c.cost = impressions, cost
	if len(rivals) > 0 {
		c.notes = append(c.notes, fmt.Sprintf("the cost is read from %q, as the nearest to what the advertiser pays, and not from %s: "+
			"--cost-column chooses another", c.names[cost], quoted(c.names, rivals)))
	}
	return c, below, nil
}

// withoutHeader takes a plain list of addresses.
func withoutHeader(table []textfile.Row, o Options) (columns, []textfile.Row, error) {
	if o.URLColumn != "" {
		return columns{}, nil, fmt.Errorf("no column is named %q", o.URLColumn)
	}
	table = slices.DeleteFunc(slices.Clone(table), func(row textfile.Row) bool { return textfile.IsComment(row.Text) })
	// Where some addresses stand alone, a comma in another is part of it.
	isList := slices.ContainsFunc(table, func(row textfile.Row) bool { return len(row.Cells) == 1 && isAddress(row.Cells[0]) })
	for _, row := range table {
		hasData := slices.ContainsFunc(row.Cells[1:], func(cell string) bool { return isFigure(cell) || isAddress(cell) })
		if hasData && (!isList || strings.ContainsAny(row.Text, " \t")) {
			return columns{}, nil, row.Errorf("it is ambiguous what the columns hold: " +
				"add a header such as URL, Impressions, Cost, or name one with --url-column")
		}
	}
	asWholeLines(table)
	if len(table) > 0 && !slices.ContainsFunc(table, func(row textfile.Row) bool { return isAddress(row.Cells[0]) }) {
		return columns{}, nil, errors.New("it holds no URL: give a URL a line, or a report with a column such as Placement URL")
	}
	return columns{url: 0, impressions: -1, cost: -1}, table, nil
}

// asWholeLines joins the addresses that were parted at their own commas.
func asWholeLines(table []textfile.Row) {
	for i, row := range table {
		table[i] = asWholeLine(row)
	}
}

func asWholeLine(row textfile.Row) textfile.Row {
	if line := textfile.Trim(row.Text); len(row.Cells) > 1 && isAddress(row.Cells[0]) && !strings.ContainsAny(line, " \t") {
		row.Cells = []string{line}
	}
	return row
}
