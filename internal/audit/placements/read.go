// Package placements reads an advertiser's placement report, as ad platforms and spreadsheets save it.
package placements

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/siterank/siterank/internal/text/textfile"
)

// Report is a placement report. Each of its rows with a figure is in Rows or in Totals.
type Report struct {
	Rows, Totals []Row
	Columns      Columns
	// Currency is that of all the costs, or "" if the report does not say.
	Currency string
	// Notes say what was passed over or assumed.
	Notes []string
}

// Columns are the names of those that were read.
type Columns struct {
	URL         string `json:"url,omitempty"`
	Impressions string `json:"impressions,omitempty"`
	Cost        string `json:"cost,omitempty"`
}

// Row is one placement. A figure that the report lacks is nil.
type Row struct {
	Line int
	// URL is as written. It may be a name, such as an app's, or empty, and then IsAddress is false.
	URL       string
	IsAddress bool
	// IsSite is set if the address is that of a whole site, and IsOnlyNamed if the report gives sites by name alone.
	IsSite, IsOnlyNamed bool
	Impressions         *int64
	Cost                *float64
}

// Options settle what a report leaves ambiguous.
type Options struct {
	URLColumn, ImpressionsColumn, CostColumn string
	DecimalMark                              string
}

func (r *Report) notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Read reads a report, or says what is in doubt about it.
func Read(r io.Reader, o Options) (*Report, error) {
	if o.DecimalMark != "" && o.DecimalMark != "." && o.DecimalMark != "," {
		return nil, fmt.Errorf("decimal-mark %q is not valid: use . or ,", o.DecimalMark)
	}
	buffered, read := bufio.NewReader(r), readText
	if head, _ := buffered.Peek(4); string(head) == "PK\x03\x04" {
		read = readWorkbook
	}
	table, notes, err := read(buffered, o)
	if err != nil {
		return nil, err
	}
	c, table, err := findColumns(table, o)
	if err != nil {
		return nil, err
	}
	header := textfile.Row{Cells: c.names}
	report := &Report{Notes: append(notes, c.notes...)}
	report.Columns = Columns{URL: header.Cell(c.url), Impressions: header.Cell(c.impressions), Cost: header.Cell(c.cost)}
	if table, err = report.withoutProse(c, table); err != nil {
		return nil, err
	}
	return report, report.readRows(c, table, o)
}

func (r *Report) readRows(c columns, table []textfile.Row, o Options) (err error) {
	mark := c.decimalMark(table, o)
	rows := make([]Row, len(table))
	for i, cells := range table {
		// A total's figures are only compared, so one that cannot be read does no harm.
		if rows[i], err = c.read(cells, mark); err != nil && !c.isPlainTotal(cells) {
			return err
		}
	}
	r.Rows, r.Totals, table = c.splitTotals(rows, table)
	if len(r.Rows) == 0 {
		return errors.New("it lists no placements")
	}
	if r.Currency, err = c.currency(table); err != nil {
		return err
	}
	c.markSites(r.Rows, table)
	r.compareWithTotals()
	r.markNames()
	if at := slices.IndexFunc(r.Rows, func(row Row) bool { return row.URL == "" }); at >= 0 {
		r.notef("line %d has figures, but names no placement and is no total: such rows are counted as unknown", r.Rows[at].Line)
	}
	return nil
}

// markNames copes with a report that has no address at all, as Taboola's and Outbrain's may not.
func (r *Report) markNames() {
	if slices.ContainsFunc(r.Rows, func(row Row) bool { return row.IsAddress || appName.MatchString(row.URL) }) {
		return
	}
	for i := range r.Rows {
		r.Rows[i].IsOnlyNamed = true
	}
	r.notef("the column %q holds names and no addresses, so no row can be joined to a page: export the report with URLs or domains", r.Columns.URL)
}

// withoutProse drops repeated headers, and the titles and footers that hold no figure of a placement.
func (r *Report) withoutProse(c columns, table []textfile.Row) (kept []textfile.Row, err error) {
	var passed []textfile.Row
	for _, row := range table {
		hasFigure := isFigure(row.Cell(c.impressions)) || isFigure(row.Cell(c.cost))
		isSetting := strings.HasSuffix(row.Cells[0], ":") && len(row.Cells) <= 2 && !c.isPlainTotal(row)
		switch {
		case addressIn(c.nameOf(row)) != "" && !isSetting, hasFigure && !isSetting:
			kept = append(kept, row)
		case slices.Equal(row.Cells, c.names) || textfile.IsComment(row.Text) || c.isPlainTotal(row):
		case c.names != nil && len(row.Cells) > 1 && !isSetting && headerScore(row.Cells, Options{}) >= 2:
			return nil, row.Errorf("a second table starts here, with other columns: save each table by itself")
		default:
			passed = append(passed, row)
		}
	}
	if len(passed) == 1 {
		r.notef("line %d, %q, names no placement and was passed over", passed[0].Number, passed[0].Excerpt())
	} else if len(passed) > 1 {
		r.notef("%d lines name no placement and were passed over, such as line %d, %q", len(passed), passed[0].Number, passed[0].Excerpt())
	}
	return kept, nil
}

func isFigure(cell string) bool {
	if !strings.ContainsFunc(cell, unicode.IsDigit) {
		return false
	}
	_, err := textfile.Number(cell, '.')
	return err == nil
}
