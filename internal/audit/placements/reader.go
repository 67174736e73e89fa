package placements

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// A report's columns are chosen from its first rows. Of each further row only the few cells that matter are kept.
const headRows = 20_000

// The limits keep a report within about a gigabyte of memory.
const mostRows, mostBytes = 2_000_000, 1 << 30

var errTooLarge = errors.New("it is past the limit of 2,000,000 rows or 1 GiB: export it without days or creatives, or only the rows with a cost")

// entry is a row that names a placement or has a figure, with its cells still as text.
type entry struct {
	line                              int
	name, impressions, cost, currency string
	// hasTooManyCells is set if it has more than the header, and isNamedBeside if another column has an address too.
	hasTooManyCells, isNamedBeside, isPlainTotal bool
}

func (e entry) errorf(format string, args ...any) error {
	return textfile.Line{Number: e.line}.Errorf(format, args...)
}

// reader takes a report row by row.
type reader struct {
	*Report
	Options

	head       []textfile.Row
	hasColumns bool
	columns    columns
	currency   int // the place of its column

	entries     []entry
	rows, bytes int
	passed      int
	firstPassed textfile.Line
}

// takeAll does not keep the rows that it is given.
func (r *reader) takeAll(rows iter.Seq[textfile.Row]) (err error) {
	for row := range rows {
		r.rows++
		r.bytes += len(row.Text)
		switch {
		case isTooLarge(r.rows, r.bytes):
			err = errTooLarge
		case r.hasColumns:
			err = r.take(row)
		default:
			r.head = append(r.head, textfile.Row{Line: row.Line, Cells: slices.Clone(row.Cells)})
			if len(r.head) == headRows {
				err = r.takeHead()
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) takeHead() error {
	c, below, err := findColumns(r.head, r.Options)
	if err != nil {
		return err
	}
	r.head, r.hasColumns, r.columns, r.currency = nil, true, c, c.currencyColumn()
	r.Notes = append(r.Notes, c.notes...)
	header := textfile.Row{Cells: c.names}
	r.Columns = Columns{URL: header.Cell(c.url), Impressions: header.Cell(c.impressions), Cost: header.Cell(c.cost)}
	for _, row := range below {
		if err := r.take(row); err != nil {
			return err
		}
	}
	return nil
}

// take drops repeated headers, and the titles and footers that hold no figure of a placement.
func (r *reader) take(row textfile.Row) error {
	c := r.columns
	if len(c.names) <= 1 {
		row = asWholeLine(row)
	}
	hasFigure := isFigure(row.Cell(c.impressions)) || isFigure(row.Cell(c.cost))
	isSetting := strings.HasSuffix(row.Cells[0], ":") && len(row.Cells) <= 2 && !c.isPlainTotal(row)
	switch {
	case c.names == nil && textfile.IsComment(row.Text):
	case !isSetting && (hasFigure || addressIn(c.nameOf(row)) != ""):
		r.entries = append(r.entries, r.entryOf(row))
	case slices.Equal(row.Cells, c.names) || textfile.IsComment(row.Text) || c.isPlainTotal(row):
	case c.names != nil && len(row.Cells) > 1 && !isSetting && headerScore(row.Cells, Options{}) >= 2:
		return row.Errorf("a second table starts here, with other columns: save each table by itself")
	default:
		r.passed++
		r.firstPassed = cmp.Or(r.firstPassed, row.Line)
	}
	return nil
}

// entryOf copies the cells, as they are parts of a much longer text.
func (r *reader) entryOf(row textfile.Row) entry {
	c := r.columns
	e := entry{
		line:            row.Number,
		name:            strings.Clone(c.nameOf(row)),
		impressions:     strings.Clone(row.Cell(c.impressions)),
		cost:            strings.Clone(row.Cell(c.cost)),
		currency:        strings.Clone(row.Cell(r.currency)),
		hasTooManyCells: c.names != nil && len(row.Cells) > len(c.names),
		isPlainTotal:    c.isPlainTotal(row),
	}
	// It matters only in a report whose rows all name one address, and the first rows show that.
	if len(r.entries) < headRows {
		e.isNamedBeside = slices.ContainsFunc(c.others, func(place int) bool { return addressIn(row.Cell(place)) != "" })
	}
	return e
}

func (r *reader) finish() error {
	if !r.hasColumns {
		if err := r.takeHead(); err != nil {
			return err
		}
	}
	if first := r.firstPassed; r.passed == 1 {
		r.notef("line %d, %q, names no placement and was passed over", first.Number, first.Excerpt())
	} else if r.passed > 1 {
		r.notef("%d lines name no placement and were passed over, such as line %d, %q", r.passed, first.Number, first.Excerpt())
	}
	return nil
}

// checkSize counts a file's lines, which is far quicker than reading its rows, and rewinds it.
func checkSize(file *os.File) error {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() { // A pipe can be read only once.
		return err
	}
	count, size := 0, int(info.Size())
	// What is not text is for the reader to judge.
	if lines, err := textfile.NewLines(file); err == nil && size <= mostBytes {
		size = 0
		for line, ok := lines.Next(); ok && !isTooLarge(count, size); line, ok = lines.Next() {
			count++
			size += len(line.Text)
		}
	}
	if isTooLarge(count, size) {
		return errTooLarge
	}
	_, err = file.Seek(0, io.SeekStart)
	return err
}

func isTooLarge(rows, bytes int) bool { return rows > mostRows+mostTitleRows || bytes > mostBytes }
