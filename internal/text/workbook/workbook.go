// Package workbook reads the sheets of an xlsx file as rows of text, one row at a time.
package workbook

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/siterank/siterank/internal/text/textfile"
)

// Is reports whether a file starts as a workbook does.
func Is(r *bufio.Reader) bool {
	head, _ := r.Peek(4) // A shorter file is none.
	return string(head) == "PK\x03\x04"
}

// Book is an open workbook. Close it.
type Book struct {
	file *excelize.File
	// isLarge is set if a whole sheet would take too much memory.
	isLarge bool
	err     error
}

// Open reads a workbook.
func Open(r io.Reader) (*Book, error) {
	const largestUnpacked, largestHeld = 2 << 30, 16 << 20
	packed, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	b := new(Book)
	if err == nil {
		b.isLarge = slices.ContainsFunc(archive.File, func(part *zip.File) bool { return part.UncompressedSize64 > largestHeld })
		b.file, err = excelize.OpenReader(bytes.NewReader(packed), excelize.Options{RawCellValue: true, UnzipSizeLimit: largestUnpacked})
	}
	if err != nil {
		return nil, fmt.Errorf("it is a zip archive, but no xlsx workbook: %w", err)
	}
	return b, nil
}

// Close returns the first error of any reading too.
func (b *Book) Close() error { return errors.Join(b.err, b.file.Close()) }

// SheetCount includes hidden sheets.
func (b *Book) SheetCount() int { return b.file.SheetCount }

// VisibleSheets returns their names.
func (b *Book) VisibleSheets() []string {
	return slices.DeleteFunc(b.file.GetSheetList(), func(sheet string) bool {
		isVisible, _ := b.file.GetSheetVisible(sheet) // The sheet exists.
		return !isVisible
	})
}

// Head returns a sheet's first rows.
func (b *Book) Head(sheet string, rows int) []textfile.Row { return first(b.Rows(sheet), rows) }

func first(all iter.Seq[textfile.Row], most int) (rows []textfile.Row) {
	for row := range all {
		if rows = append(rows, row); len(rows) == most {
			break
		}
	}
	return rows
}

// Rows yields a sheet's rows that are not empty. A table need not start in column A.
func (b *Book) Rows(sheet string) iter.Seq[textfile.Row] {
	const sampled = 1000
	indent := func(row textfile.Row) int {
		return slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	}
	margin := math.MaxInt
	for _, row := range first(b.wholeRows(sheet), sampled) {
		margin = min(margin, indent(row))
	}
	return func(yield func(textfile.Row) bool) {
		for row := range b.wholeRows(sheet) {
			row.Cells = row.Cells[min(margin, indent(row)):]
			if !yield(row) {
				return
			}
		}
	}
}

func (b *Book) wholeRows(sheet string) iter.Seq[textfile.Row] {
	return func(yield func(textfile.Row) bool) {
		rows, err := b.file.Rows(sheet)
		if err != nil {
			b.err = cmp.Or(b.err, err)
			return
		}
		defer func() { b.err = cmp.Or(b.err, rows.Error(), rows.Close()) }()
		for number := 1; rows.Next(); number++ {
			cells, err := rows.Columns(excelize.Options{RawCellValue: true})
			if err != nil {
				b.err = cmp.Or(b.err, err)
				return
			}
			cells = b.tidy(cells, sheet, number)
			line := textfile.Line{Number: number, Text: strings.Join(cells, ", ")}
			if len(cells) > 0 && !yield(textfile.Row{Line: line, Cells: cells}) {
				return
			}
		}
	}
}

// doubtful is a number whose point could also part its thousands.
var doubtful = regexp.MustCompile(`^-?[1-9]\d{0,2}\.\d{3}$`)

func (b *Book) tidy(cells []string, sheet string, row int) []string {
	for i, cell := range cells {
		cells[i] = textfile.Trim(cell)
		// A stored number such as 1.234 is not in doubt, and one more digit shows that.
		if doubtful.MatchString(cells[i]) && b.isNumber(sheet, i+1, row) {
			cells[i] += "0"
		}
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// isNumber has to load the whole sheet. A large one is a program's export, which stores its numbers as numbers.
func (b *Book) isNumber(sheet string, column, row int) bool {
	if b.isLarge {
		return true
	}
	place, _ := excelize.CoordinatesToCellName(column, row) // The cell exists.
	kind, _ := b.file.GetCellType(sheet, place)
	return kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber
}
