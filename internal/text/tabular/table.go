// Package tabular writes tables and JSON so that crawled text stays text: no
// control code reaches a terminal, and no formula a spreadsheet.
package tabular

import (
	"bufio"
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"
)

// Column turns a row of type T into one cell.
type Column[T any] struct {
	Name  string
	Cell  func(T) string
	Right bool // aligned as numbers are
}

// Text is a column of text.
func Text[T any](name string, cell func(T) string) Column[T] {
	return Column[T]{Name: name, Cell: cell}
}

// Figure is a column of numbers that the caller formats.
func Figure[T any](name string, cell func(T) string) Column[T] { return Column[T]{name, cell, true} }

// Int is a column of whole numbers.
func Int[T any](name string, cell func(T) int) Column[T] {
	return Figure(name, func(row T) string { return strconv.Itoa(cell(row)) })
}

// Float is a column of numbers with every digit.
func Float[T any](name string, cell func(T) float64) Column[T] {
	return Figure(name, func(row T) string { return strconv.FormatFloat(cell(row), 'g', -1, 64) })
}

// widest caps a column's padding, so that one long URL does not push the rest aside.
const widest = 80

// WriteText writes an aligned table.
func WriteText[T any](w io.Writer, columns []Column[T], rows []T) error {
	lines := make([][]string, 1+len(rows))
	widths := make([]int, len(columns))
	for c, column := range columns {
		lines[0] = append(lines[0], strings.ToUpper(column.Name))
		for r, row := range rows {
			lines[1+r] = append(lines[1+r], Plain(column.Cell(row)))
		}
		for _, line := range lines {
			widths[c] = max(widths[c], min(widest, runewidth.StringWidth(line[c])))
		}
	}
	out := bufio.NewWriter(w)
	for _, line := range lines {
		for c, cell := range line {
			if line[c] = runewidth.FillRight(cell, widths[c]); columns[c].Right {
				line[c] = runewidth.FillLeft(cell, widths[c])
			}
		}
		_, _ = out.WriteString(strings.TrimRight(strings.Join(line, "  "), " ") + "\n") // Flush reports it
	}
	return out.Flush()
}

// WriteCSV writes a header and the rows.
func WriteCSV[T any](w io.Writer, columns []Column[T], rows []T) error {
	out := csv.NewWriter(w)
	record := make([]string, len(columns))
	for c, column := range columns {
		record[c] = column.Name
	}
	_ = out.Write(record) // Error reports it
	for _, row := range rows {
		for c, column := range columns {
			record[c] = Inert(column.Cell(row))
		}
		_ = out.Write(record)
	}
	out.Flush()
	return out.Error()
}
