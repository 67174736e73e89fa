// Package placements reads an advertiser's placement report, as ad platforms and spreadsheets save it.
package placements

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/text/workbook"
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
func Read(file io.Reader, o Options) (*Report, error) {
	if o.DecimalMark != "" && o.DecimalMark != "." && o.DecimalMark != "," {
		return nil, fmt.Errorf("decimal-mark %q is not valid: use . or ,", o.DecimalMark)
	}
	r, buffered := &reader{Report: new(Report), Options: o}, bufio.NewReader(file)
	read := r.readText
	if workbook.Is(buffered) {
		read = r.readWorkbook
	}
	if err := read(buffered); err != nil {
		return nil, err
	}
	if err := r.finish(); err != nil {
		return nil, err
	}
	return r.Report, r.readRows(r.columns, r.entries, o)
}

// ReadFile reads the report at a path, which its errors name.
func ReadFile(path string, o Options) (*Report, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	var report *Report
	if err = checkSize(file); err == nil {
		report, err = Read(file, o)
	}
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return report, nil
}

func (r *Report) readRows(c columns, table []entry, o Options) (err error) {
	mark := decimalMark(table, o)
	rows := make([]Row, len(table))
	for i, e := range table {
		// A total's figures are only compared, so one that cannot be read does no harm.
		if rows[i], err = e.read(mark); err != nil && !e.isPlainTotal {
			return err
		}
	}
	r.Rows, r.Totals, table = splitTotals(rows, table)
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

func isFigure(cell string) bool {
	if !strings.ContainsFunc(cell, unicode.IsDigit) {
		return false
	}
	_, err := textfile.Number(cell, '.')
	return err == nil
}
