package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// Weights reads a page list from a file or, where no file has that name, gives
// equal weights to the pages that match it as a pattern.
func (s *Subject) Weights(fileOrPattern string) ([]float64, error) {
	info, err := os.Stat(fileOrPattern)
	if err != nil || info.IsDir() {
		return s.matching(fileOrPattern)
	}
	file, err := os.Open(fileOrPattern)
	if err != nil {
		return nil, InputError{err}
	}
	weights, err := s.ReadWeights(file)
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, inputf("%s: %w", fileOrPattern, err)
	}
	return weights, nil
}

// matching takes a regular expression, or else a pattern in which * is any text.
func (s *Subject) matching(pattern string) ([]float64, error) {
	for _, source := range []string{pattern, strings.ReplaceAll(regexp.QuoteMeta(strings.ToValidUTF8(pattern, "")), `\*`, ".*")} {
		expression, err := regexp.Compile(source)
		if err != nil {
			continue
		}
		weights := make([]float64, s.Graph.Pages())
		for page, name := range s.Graph.Names {
			if expression.MatchString(name) {
				weights[page] = 1
			}
		}
		if slices.Max(weights) > 0 {
			return s.folded(weights), nil
		}
	}
	return nil, inputf("no file is named %q and no page matches it, so the set would be empty", pattern)
}

type listColumns struct{ page, weight, count int }

var listHeadings = []string{"url", "urls", "page", "pages", "address", "node", "name", "id"}

// ReadWeights reads a page a line, each with a weight or else with 1.
func (s *Subject) ReadWeights(r io.Reader) ([]float64, error) {
	lines, err := textfile.NewLines(r)
	if err != nil {
		return nil, InputError{err}
	}
	table, weights := textfile.NewTable(lines), make([]float64, s.Graph.Pages())
	columns := s.skipHeading(table)
	mark := textfile.Decimal(0)
	for _, line := range table.Peek(1000) {
		mark = cmp.Or(mark, textfile.DecimalOf(table.Split(line).Cell(columns.weight)))
	}
	for row := range table.Rows {
		page, weight, err := s.readEntry(row, columns, mark)
		if err != nil {
			return nil, InputError{row.Errorf("%w", err)}
		}
		weights[page] += weight
	}
	if err := lines.Err(); err != nil {
		return nil, InputError{err}
	}
	if slices.Max(weights) == 0 {
		return nil, inputf("the set is empty: list at least one page, with a weight above 0")
	}
	return s.folded(weights), nil
}

// skipHeading takes a header, and any title above it, off the table.
func (s *Subject) skipHeading(table *textfile.Table) listColumns {
	for i, line := range table.Peek(10) {
		row := table.Split(line)
		if textfile.IsComment(line.Text) {
			continue
		} else if _, isPage := s.Lookup(row.Cell(0)); isPage {
			break
		}
		named := func(keys ...string) int {
			return slices.IndexFunc(row.Cells, func(cell string) bool { return slices.Contains(keys, textfile.Key(cell)) })
		}
		pageColumn, weightColumn := named(listHeadings...), named("weight", "weights", "score", "value")
		if pageColumn >= 0 && (weightColumn >= 0 || len(row.Cells) == 1 || table.Delimiter != textfile.Spaces) {
			for range i + 1 {
				table.Next()
			}
			if weightColumn < 0 && len(row.Cells) == 2 {
				weightColumn = 1 - pageColumn
			}
			return listColumns{pageColumn, weightColumn, len(row.Cells)}
		}
	}
	return listColumns{0, 1, 2}
}

func (s *Subject) readEntry(row textfile.Row, columns listColumns, mark textfile.Decimal) (page int, weight float64, err error) {
	if page, whole := s.numbers()[textfile.Trim(row.Text)]; whole { // a name may hold the delimiter
		return page, 1, nil
	}
	name, number := row.Cell(columns.page), row.Cell(columns.weight)
	// "A 0,5" is parted by its space, whatever the other lines suggest.
	if words := strings.Fields(row.Text); len(words) == 2 && columns.page == 0 && strings.ContainsFunc(name, textfile.IsSpace) {
		if _, found := s.Lookup(words[0]); found {
			name, number = words[0], words[1]
		}
	}
	if page, err = s.Find(name); err != nil || number == "" {
		return page, 1, err
	}
	if len(row.Cells) > columns.count {
		return 0, 0, errors.New("it has more than a page and a weight: put quotes around a weight that holds a comma")
	}
	if mark == 0 && !strings.Contains(number, ",") {
		mark = '.'
	}
	if weight, err = textfile.Number(number, mark); err == nil && weight < 0 {
		err = fmt.Errorf("the weight %s is negative: use 0 or more", number)
	}
	return page, weight, err
}
