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

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/floats"

	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/text/workbook"
)

// Weights reads a page list from a file or, where no file has that name, gives
// equal weights to the pages that match it as a pattern.
func (s *Subject) Weights(fileOrPattern string, o ListOptions) ([]float64, error) {
	info, err := os.Stat(fileOrPattern)
	if err != nil || info.IsDir() {
		return s.matching(fileOrPattern)
	}
	file, err := os.Open(fileOrPattern)
	if err != nil {
		return nil, InputError{err}
	}
	weights, err := s.ReadWeights(file, o)
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, inputf("%s: %w", fileOrPattern, err)
	}
	return weights, nil
}

// matching takes a regular expression, or else a pattern in which * is any text.
func (s *Subject) matching(pattern string) ([]float64, error) {
	pattern = norm.NFC.String(pattern)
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
		if matches := int(floats.Sum(weights)); matches > 0 {
			s.notef("no file is named %q, so it is taken for a pattern: it matches %d of the %d pages", pattern, matches, len(weights))
			return s.folded(weights), nil
		}
	}
	return nil, inputf("no file is named %q and no page matches it, so the set would be empty", pattern)
}

// ListOptions say how to read a page list.
type ListOptions struct {
	// Column names the column of weights. "none" weighs all listed pages alike.
	Column string
	// IsSet says that the list need not give weights, so that several columns of numbers are no reason to ask.
	IsSet bool
}

// ReadWeights reads a page a line, each with a weight or else with 1. It also
// reads the page report of Search Console or an analytics tool, as CSV, xlsx or zip.
func (s *Subject) ReadWeights(r io.Reader, o ListOptions) ([]float64, error) {
	file, err := textfile.Unzip(r)
	if err != nil {
		return nil, InputError{err}
	}
	read := s.readList
	if workbook.Is(file) {
		read = s.readArchivedList
	}
	weights, err := read(file, o)
	if err != nil {
		return nil, InputError{err}
	}
	if slices.Max(weights) == 0 {
		return nil, inputf("the set is empty: list at least one page, with a weight above 0")
	}
	return s.folded(weights), nil
}

// readArchivedList reads the sheet, or the file of an archive, that names most pages.
func (s *Subject) readArchivedList(file io.Reader, o ListOptions) (weights []float64, err error) {
	pagesNamed := func(table *textfile.Table) int {
		_, pages := s.pageColumn(table.Sample(sampledListLines))
		return pages
	}
	err = workbook.Choice{Rate: pagesNamed, Notef: s.notef}.Read(file, func(text io.Reader) (err error) {
		weights, err = s.readList(text, o)
		return err
	})
	return weights, err
}

func (s *Subject) readList(file io.Reader, o ListOptions) ([]float64, error) {
	lines, err := textfile.NewLines(file)
	if err != nil {
		return nil, err
	}
	table := textfile.NewTable(lines)
	columns, err := s.readListHeader(table, o)
	if err != nil {
		return nil, cmp.Or(lines.Err(), err)
	}
	weights := make([]float64, s.Graph.Pages())
	var strangers unlisted
	for row := range table.Rows {
		if _, isPage := s.Lookup(row.Cell(columns.page)); columns.isReport && !isPage {
			if slices.ContainsFunc(row.Cells[1:], visitHeading.MatchString) && !slices.ContainsFunc(row.Cells, isNumber) {
				s.notef("another table starts on line %d of the list, and only the first is read", row.Number)
				break
			}
			strangers.add(row, columns)
			continue
		}
		page, weight, err := s.readEntry(row, columns)
		if err != nil {
			return nil, row.Errorf("%w", err)
		}
		if columns.isReport && columns.weight < 0 { // A report may have a page in several rows.
			weights[page] = 0
		}
		weights[page] += weight
	}
	if err := lines.Err(); err != nil || strangers.rows == 0 {
		return weights, err
	}
	if slices.Max(weights) == 0 {
		_, err := s.Find(strangers.first)
		return nil, fmt.Errorf("none of its pages with a weight is in the graph: %w", err)
	}
	s.notef("rows of the list that name no page of the graph, such as %q, were passed over: %d, with %.1f%% of the weight",
		strangers.first, strangers.rows, 100*strangers.weight/(strangers.weight+floats.Sum(weights)))
	return weights, nil
}

// unlisted sums up the rows of a report that name no page of the graph.
type unlisted struct {
	first  string
	rows   int
	weight float64
}

func (u *unlisted) add(row textfile.Row, columns listColumns) {
	name := row.Cell(columns.page)
	weight, err := columns.weigh(row.Cell(columns.weight))
	// A report also has totals, and rows such as "(not set)".
	isTotal := name == "" || strings.Contains(strings.ToLower(name), "total") && !strings.Contains(name, "/")
	if err != nil || isTotal || columns.hasAddresses && !isAddress(name) {
		return
	}
	u.first = cmp.Or(u.first, name)
	u.rows++
	u.weight += weight
}

func (s *Subject) readEntry(row textfile.Row, columns listColumns) (page int, weight float64, err error) {
	if page, whole := s.numbers()[textfile.Trim(row.Text)]; whole { // A name may hold the delimiter.
		return page, 1, nil
	}
	name, number := row.Cell(columns.page), row.Cell(columns.weight)
	// "A 0,5" is parted by its space, whatever the other lines suggest.
	if words := strings.Fields(row.Text); len(words) == 2 && columns.page == 0 && strings.ContainsFunc(name, textfile.IsSpace) {
		if _, found := s.Lookup(words[0]); found {
			name, number = words[0], words[1]
		}
	}
	if page, err = s.Find(name); err != nil {
		return 0, 0, err
	}
	if len(row.Cells) > columns.count && number != "" {
		return 0, 0, errors.New("it has more than a page and a weight: put quotes around a weight that holds a comma, or give --teleport-column")
	}
	weight, err = columns.weigh(number)
	return page, weight, err
}
