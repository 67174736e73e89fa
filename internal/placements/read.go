// Package placements reads an advertiser's placement report, as ad platforms and spreadsheets save it.
package placements

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/siterank/siterank/internal/textfile"
	"github.com/siterank/siterank/internal/weburl"
)

// Row is one placement. A figure that the report lacks is nil.
type Row struct {
	Line int
	// URL is as written. It may be the name of an app, and then IsAddress is false.
	URL         string
	IsAddress   bool
	Impressions *int64
	Cost        *float64
}

// Options settle what a report leaves ambiguous.
type Options struct {
	URLColumn, ImpressionsColumn, CostColumn string
	DecimalMark                              string
}

// Read returns a report's rows, and notes on what it passed over.
func Read(r io.Reader, o Options) (rows []Row, notes []string, err error) {
	if o.DecimalMark != "" && o.DecimalMark != "." && o.DecimalMark != "," {
		return nil, nil, fmt.Errorf("decimal-mark %q is not valid: use . or ,", o.DecimalMark)
	}
	buffered, read := bufio.NewReader(r), readText
	if head, _ := buffered.Peek(4); string(head) == "PK\x03\x04" {
		read = readWorkbook
	}
	table, err := read(buffered, o)
	if err != nil {
		return nil, nil, err
	}
	columns, table, err := findColumns(table, o)
	if err != nil {
		return nil, nil, err
	}
	table = slices.DeleteFunc(table, func(row textfile.Row) bool {
		skip, remark := columns.isNoPlacement(row)
		if remark {
			notes = append(notes, fmt.Sprintf("line %d, %q, names no placement and was passed over", row.Number, row.Excerpt()))
		}
		return skip
	})
	if len(table) == 0 {
		return nil, nil, errors.New("it lists no placements")
	}
	mark, err := columns.decimalMark(table, o), columns.checkCurrency(table)
	for i := 0; i < len(table) && err == nil; i++ {
		var row Row
		row, err = columns.read(table[i], mark)
		rows = append(rows, row)
	}
	return rows, notes, err
}

func readText(r io.Reader, _ Options) (table []textfile.Row, err error) {
	lines, err := textfile.NewLines(r)
	if err != nil {
		return nil, err
	}
	delimited := textfile.NewTable(lines)
	for row := range delimited.Rows {
		// In a plain list a line is one cell, though an address may hold commas or semicolons.
		if line := textfile.Trim(row.Text); delimited.Delimiter == textfile.Spaces && len(row.Cells) > 1 && !slices.ContainsFunc(row.Cells[1:], isFigure) {
			row.Cells = []string{line}
		}
		table = append(table, textfile.Row{Line: row.Line, Cells: slices.Clone(row.Cells)})
	}
	return table, lines.Err()
}

func isFigure(cell string) bool {
	_, err := textfile.Number(cell, '.')
	return err == nil
}

func isAddress(cell string) bool {
	typed, err := weburl.ParseTyped(cell)
	return strings.HasPrefix(cell, "/") || err == nil && !isFigure(cell) && !strings.Contains(cell, "@") &&
		(!typed.Guessed || strings.ContainsAny(weburl.Host(typed.URL), ".:") && !strings.HasSuffix(cell, "."))
}

var (
	totalLabel = regexp.MustCompile(`(?i)^((grand|sub) ?)?(totals?|totaal|totale|summe|gesamt\w*|sum)(\s|:|$)`)
	blank      = regexp.MustCompile(`(?i)^(|-+|–|—|n/?a)$`)
)

// isNoPlacement spots totals, repeated headers and footers. It asks for a remark
// on all but the obvious.
func (c columns) isNoPlacement(row textfile.Row) (skip, remark bool) {
	url := row.Cell(c.url)
	hasFigure := isFigure(row.Cell(c.impressions)) || isFigure(row.Cell(c.cost))
	switch {
	case isAddress(url):
		return false, false
	case slices.Equal(row.Cells, c.names):
		return true, false
	case slices.ContainsFunc(row.Cells, totalLabel.MatchString):
		return true, strings.Contains(url, " ") && !strings.Contains(url, ":") // that might be a name
	}
	skip = blank.MatchString(url) || !hasFigure // a name with figures is an app, say
	return skip, skip
}

// checkCurrency refuses costs that cannot be added up.
func (c columns) checkCurrency(table []textfile.Row) error {
	named := slices.IndexFunc(c.names, func(name string) bool { return strings.HasPrefix(key(name), "currency") })
	var first string
	for _, row := range table {
		cost := row.Cell(c.cost)
		currency := cmp.Or(row.Cell(named), strings.Map(func(r rune) rune {
			if unicode.Is(unicode.Sc, r) || unicode.IsUpper(r) && r != 'E' {
				return r
			}
			return -1
		}, cost))
		if !isFigure(cost) || currency == "" {
			continue
		} else if first = cmp.Or(first, currency); currency != first {
			return row.Errorf("the cost %q is in another currency than those above: keep one currency to a report", cost)
		}
	}
	return nil
}

// decimalMark takes the mark from the figures that prove one.
func (c columns) decimalMark(table []textfile.Row, o Options) (mark textfile.Decimal) {
	if o.DecimalMark != "" {
		return textfile.Decimal(o.DecimalMark[0])
	}
	var fromCounts textfile.Decimal
	mixed := false
	for _, row := range table {
		if own := textfile.DecimalOf(row.Cell(c.cost)); own != 0 {
			mark, mixed = own, mixed || mark == own.Other()
		}
		if own := textfile.GroupingOf(row.Cell(c.impressions)); own != 0 {
			fromCounts = own
		}
	}
	if mixed { // then it proves nothing about the doubtful figures
		return 0
	} else if mark == 0 {
		return fromCounts
	}
	return mark
}

func (c columns) read(row textfile.Row, mark textfile.Decimal) (Row, error) {
	out := Row{Line: row.Number, URL: row.Cell(c.url), IsAddress: isAddress(row.Cell(c.url))}
	if len(row.Cells) > len(c.names) && c.names != nil {
		return out, row.Errorf("it has more cells than the header: put quotes around a number or an address that holds a comma")
	}
	if text := row.Cell(c.impressions); !blank.MatchString(text) {
		count, err := textfile.Number(text, textfile.GroupingOf(text))
		if err == nil && (count < 0 || count != math.Trunc(count) || count > 1e18) {
			err = fmt.Errorf("%q is not a count", text)
		}
		if err != nil {
			return out, row.Errorf("impressions: %w", err)
		}
		out.Impressions = new(int64(count))
	}
	if text := row.Cell(c.cost); !blank.MatchString(text) {
		cost, err := textfile.Number(text, mark)
		if _, ambiguous := errors.AsType[*textfile.AmbiguousError](err); ambiguous {
			return out, row.Errorf("cost: %w; say which with --decimal-mark", err)
		} else if err != nil {
			return out, row.Errorf("cost: %w", err)
		}
		out.Cost = &cost
	}
	return out, nil
}
