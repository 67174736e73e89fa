package analysis

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// listColumns say how to read the rows of a page list.
type listColumns struct {
	// weight is -1 if all pages weigh alike.
	page, weight, count int
	mark                textfile.Decimal
	// isReport is set for the export of an analytics tool, which may list pages that the graph lacks.
	isReport, hasAddresses bool
}

const sampledListLines = 1000

var (
	pageHeadings    = strings.Fields("url urls page pages address node name id")
	weightHeadings  = strings.Fields("weight weights score value")
	noWeightHeading = regexp.MustCompile(`^(id|index|row|n[or]|unnamed0|year|date|position|title\d?|.*status.*|.*code|.*depth)$`)
	// visitHeading names a count of visits, which is a whole number.
	visitHeading = regexp.MustCompile(`(?i)cli(c|q)|klick|impres|view|visit|session|user|entrance|aufruf|sitzung|nutzer|vues|vistas|hits`)
)

func isAddress(name string) bool { return strings.Contains(name, "/") }

func isNumber(cell string) bool {
	_, err := textfile.Number(strings.TrimSuffix(cell, "%"), '.')
	return err == nil
}

// pageColumn returns the column that names most pages, and their number.
func (s *Subject) pageColumn(rows []textfile.Row) (column, pages int) {
	counts := []int{0}
	for _, row := range rows {
		for at, cell := range row.Cells {
			if at == len(counts) {
				counts = append(counts, 0)
			}
			if _, isPage := s.Lookup(cell); isPage {
				counts[at]++
			}
		}
	}
	pages = slices.Max(counts)
	return slices.Index(counts, pages), pages
}

// readListHeader takes a header, and any title above it, off the table, and chooses the columns.
func (s *Subject) readListHeader(table *textfile.Table, o ListOptions) (c listColumns, err error) {
	rows := table.Sample(sampledListLines)
	c = listColumns{page: 0, weight: 1, count: 2}
	var header []string
	if at, pageColumn := s.findListHeader(rows, table.Delimiter); at >= 0 {
		table.SkipThrough(rows[at])
		header, rows = rows[at].Cells, rows[at+1:]
		c.page, c.count = pageColumn, len(header)
	}
	rows = slices.DeleteFunc(rows, func(row textfile.Row) bool { _, isPage := s.Lookup(row.Cell(c.page)); return !isPage })
	c.hasAddresses = len(rows) == 0 || isAddress(rows[0].Cell(c.page))
	switch {
	case strings.EqualFold(o.Column, "none"):
		c.weight = -1
	case o.Column != "":
		c.weight, err = namedColumn(header, o.Column)
		c.count = math.MaxInt
	case header != nil:
		c.weight, err = s.chooseWeights(header, rows, c.page, o)
	}
	if err != nil {
		return c, err
	}
	countsVisits := c.weight >= 0 && c.weight < len(header) && visitHeading.MatchString(header[c.weight])
	c.isReport = countsVisits || slices.ContainsFunc(header, visitHeading.MatchString) && len(header) > 2
	for _, row := range rows {
		c.mark = cmp.Or(c.mark, textfile.DecimalOf(row.Cell(c.weight)))
	}
	for i := 0; i < len(rows) && countsVisits; i++ {
		c.mark = cmp.Or(c.mark, textfile.GroupingOf(rows[i].Cell(c.weight)))
	}
	return c, nil
}

// findListHeader returns the header's row and its column of pages, or -1.
func (s *Subject) findListHeader(rows []textfile.Row, delimiter byte) (at, pageColumn int) {
	const mostTitleRows = 10
	byContent, pages := s.pageColumn(rows)
	at = -1
	for i, row := range rows[:min(len(rows), mostTitleRows)] {
		if _, isPage := s.Lookup(row.Cell(0)); isPage {
			break
		}
		named := columnWithKey(row.Cells, pageHeadings)
		namesWeights := columnWithKey(row.Cells, weightHeadings) >= 0
		_, namedPages := s.pageColumn(onlyColumn(rows[i+1:], named))
		if named >= 0 && (namesWeights || len(row.Cells) == 1 || delimiter != textfile.Spaces) && (namedPages > 0 || pages == 0) {
			return i, named
		}
		if _, isPage := s.Lookup(row.Cell(byContent)); isPage {
			break
		}
		// Words above the numbers of the rows below are a header in any language.
		hasFigures := func(row textfile.Row) bool { return slices.ContainsFunc(row.Cells, isNumber) }
		isWide := len(row.Cells) > max(1, byContent) && (delimiter != textfile.Spaces || len(row.Cells) == len(rows[len(rows)-1].Cells))
		if isWide && !hasFigures(row) && !strings.Contains(row.Text, "://") && slices.ContainsFunc(rows[i+1:], hasFigures) {
			at = i
		}
	}
	return at, byContent
}

func columnWithKey(cells, keys []string) int {
	return slices.IndexFunc(cells, func(cell string) bool { return slices.Contains(keys, textfile.Key(cell)) })
}

func onlyColumn(rows []textfile.Row, at int) (narrow []textfile.Row) {
	for _, row := range rows {
		narrow = append(narrow, textfile.Row{Cells: []string{row.Cell(at)}})
	}
	return narrow
}

// namedColumn takes a column's name, or its number from 1.
func namedColumn(header []string, name string) (int, error) {
	if at := columnWithKey(header, []string{textfile.Key(name)}); at >= 0 {
		return at, nil
	}
	if number, err := strconv.Atoi(name); err == nil && number > 0 && (header == nil || number <= len(header)) {
		return number - 1, nil
	}
	return 0, fmt.Errorf("no column is named %q: the header has %q", name, header)
}

// chooseWeights takes the column that is named for weights, or the only one with numbers.
func (s *Subject) chooseWeights(header []string, rows []textfile.Row, page int, o ListOptions) (int, error) {
	if other := 1 - page; len(header) == 2 {
		switch name := header[other]; {
		case name == "" || noWeightHeading.MatchString(textfile.Key(name)):
			s.notef("the listed pages count alike, as the column %q holds no weights: --teleport-column %d would use it", name, other+1)
			return -1, nil
		case !slices.Contains(weightHeadings, textfile.Key(name)):
			s.notef("the list's weights are read from the column %q", name)
		}
		return other, nil
	}
	var numeric []string
	for at, name := range header {
		hasNumber := slices.ContainsFunc(rows, func(row textfile.Row) bool { return isNumber(row.Cell(at)) })
		if at != page && name != "" && (hasNumber || len(rows) == 0) {
			numeric = append(numeric, name)
		}
	}
	at := columnWithKey(header, weightHeadings)
	switch {
	case at >= 0 && len(numeric) > 1:
		s.notef("the list's weights are read from the column %q: --teleport-column names another", header[at])
	case at >= 0 || len(numeric) == 0:
	case o.IsSet:
		s.notef("the listed pages count alike, as no column is named weight")
	case len(numeric) == 1 && visitHeading.MatchString(numeric[0]):
		at = slices.Index(header, numeric[0])
		s.notef("the list's weights are read from the column %q", header[at])
	default:
		return 0, fmt.Errorf("it is in doubt which of the columns %q holds the weights: name it with --teleport-column, or give none for equal weights", numeric)
	}
	return at, nil
}

// weigh reads a weight. A page without one weighs 1, except in a report, where it had no visits.
func (c listColumns) weigh(number string) (float64, error) {
	switch {
	case number == "" && c.isReport && c.weight >= 0:
		return 0, nil
	case number == "":
		return 1, nil
	case c.mark == 0 && !strings.Contains(number, ","):
		c.mark = '.'
	}
	weight, err := textfile.Number(strings.TrimSuffix(number, "%"), c.mark)
	if err == nil && weight < 0 {
		err = fmt.Errorf("the weight %s is negative: use 0 or more", number)
	}
	return weight, err
}
