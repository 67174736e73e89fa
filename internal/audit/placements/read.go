// Package placements reads an advertiser's placement report, as ad platforms and spreadsheets save it.
package placements

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/web/weburl"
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
	table, notes, err := read(buffered, o)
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

func readText(r io.Reader, _ Options) (table []textfile.Row, notes []string, err error) {
	lines, err := textfile.NewLines(r)
	if err != nil {
		return nil, nil, err
	}
	delimited := textfile.NewTable(lines)
	for row := range delimited.Rows {
		// In a plain list a line is one cell, though an address may hold commas or semicolons.
		if line := textfile.Trim(row.Text); delimited.Delimiter == textfile.Spaces && len(row.Cells) > 1 && !slices.ContainsFunc(row.Cells[1:], isFigure) {
			row.Cells = []string{line}
		}
		table = append(table, textfile.Row{Line: row.Line, Cells: slices.Clone(row.Cells)})
	}
	if lines.Legacy > 0 {
		notes = append(notes, textfile.LegacyNote(lines.Legacy))
	}
	return table, notes, lines.Err()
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
