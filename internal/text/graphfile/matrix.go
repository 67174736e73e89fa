package graphfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// isMatrix spots a square table of numbers, with or without the pages' names around it.
func (r *reader) isMatrix(table *textfile.Table) bool {
	if r.Format == Matrix {
		return true
	}
	rows := table.Sample(sampledLines)
	labels, body := matrixLabels(rows)
	if len(body) < 2 {
		return false
	}
	size := len(body[0].Cells)
	isWhole := len(table.Peek(sampledLines)) < sampledLines
	if len(body) > size || isWhole && len(body) < size {
		return false
	}
	values, ok := matrixValues(body)
	if !ok || labels != nil {
		return ok
	}
	// An edge list has three or four columns with its weights and times, and whole numbers in the first two.
	const widestEdgeList = 4
	isBinary, hasFractionalEnds, hasSelfLinks := true, false, false
	for i, row := range values {
		isBinary = isBinary && !slices.ContainsFunc(row, func(value float64) bool { return value != 0 && value != 1 })
		hasFractionalEnds = hasFractionalEnds || row[0] != math.Trunc(row[0]) || row[1] != math.Trunc(row[1])
		hasSelfLinks = hasSelfLinks || row[i] != 0
	}
	if size > widestEdgeList || size > 2 && isBinary || hasFractionalEnds && hasZero(values) {
		return true
	}
	if size > 2 && !hasSelfLinks {
		r.Notef("it is read as an edge list, but may be a matrix, as it is square: if so, give --input-format matrix")
	}
	return false
}

func hasZero(values [][]float64) bool {
	return slices.ContainsFunc(values, func(row []float64) bool { return slices.Contains(row, 0) })
}

// matrixLabels returns the names above a matrix, if it has any, and its rows without names.
func matrixLabels(rows []textfile.Row) (labels []string, body []textfile.Row) {
	if len(rows) < 3 {
		return nil, rows
	}
	top, body := rows[0].Cells, slices.Clone(rows[1:])
	if size := len(body[0].Cells) - 1; size > 1 && size <= len(top) && len(top) <= size+1 {
		labels = top[len(top)-size:]
		hasCorner := len(top) > size && shapeOf(top[0]).isNumber()
		if !hasCorner && labelsMatch(labels, body) {
			for i := range body {
				body[i].Cells = body[i].Cells[1:]
			}
			return labels, body
		}
	}
	// Names above the columns alone are told from an edge list's header only by the entries.
	values, ok := matrixValues(body)
	isBinary := ok && !slices.ContainsFunc(slices.Concat(values...), func(value float64) bool { return value != 0 && value != 1 })
	_, _, namesEnds := headingsOf(top).plainestEnds()
	if isBinary && len(top) > 2 && len(top) == len(values[0]) && shapeOf(top[0]) != whole && shapeOf(top[0]) != fraction && !namesEnds {
		return top, body
	}
	return nil, rows
}

func labelsMatch(labels []string, body []textfile.Row) bool {
	for i, row := range body {
		if i >= len(labels) || row.Cell(0) != labels[i] {
			return false
		}
	}
	return true
}

func matrixValues(rows []textfile.Row) (values [][]float64, ok bool) {
	for _, row := range rows {
		entries, err := matrixEntries(row.Cells)
		if err != nil || len(entries) != len(rows[0].Cells) {
			return nil, false
		}
		values = append(values, entries)
	}
	return values, true
}

// matrixEntries also reads fractions such as 1/3, and the brackets that numpy prints.
func matrixEntries(cells []string) ([]float64, error) {
	entries := make([]float64, len(cells))
	for i, cell := range cells {
		above, below, isFraction := strings.Cut(strings.Trim(cell, "[]"), "/")
		value, err := strconv.ParseFloat(strings.Replace(above, ",", ".", 1), 64)
		if isFraction && err == nil {
			var divisor float64
			divisor, err = strconv.ParseFloat(below, 64)
			value /= divisor
		}
		if err != nil || !isWeight(value) {
			return nil, fmt.Errorf("%q is not a number of 0 or more", cell)
		}
		entries[i] = value
	}
	return entries, nil
}

// readMatrix reads an entry in row i and column j as a link from page i to page j.
func (r *reader) readMatrix(table *textfile.Table) error {
	r.file.Format = Matrix
	rows := table.Sample(sampledLines)
	labels, body := matrixLabels(rows)
	if len(body) == 0 {
		return nil
	}
	size := len(body[0].Cells)
	if err := r.checkSize(size); err != nil {
		return err
	}
	r.numberPages(size)
	hasRowLabels := len(rows[len(rows)-1].Cells) > len(body[len(body)-1].Cells)
	if labels != nil {
		table.SkipThrough(rows[0])
		r.relabel(labels)
	}
	m := &denseMatrix{reader: r, size: size, isTransposed: isColumnStochastic(body)}
	if m.isTransposed {
		r.Notef("its columns add up to 1 and its rows do not, so each column is read as the links from a page")
	} else {
		r.Notef("each row of the matrix is read as the links from a page; for an edge list, give --source-column 1 --target-column 2")
	}
	for row := range table.Rows {
		if hasRowLabels {
			row.Cells = row.Cells[1:]
		}
		if err := m.add(row.Cells); err != nil {
			return row.Errorf("%w", err)
		}
	}
	if m.rows < size {
		return fmt.Errorf("a matrix of links must be square, and this one has %d columns and %d rows", size, m.rows)
	}
	if m.hasValues && !r.Weighted {
		r.Notef(ignoredValues)
	}
	return nil
}

type denseMatrix struct {
	*reader
	size, rows              int
	isTransposed, hasValues bool
}

func (m *denseMatrix) add(cells []string) error {
	entries, err := matrixEntries(cells)
	if err != nil {
		return err
	}
	if len(entries) != m.size || m.rows == m.size {
		return fmt.Errorf("a matrix of links must be square, with %d rows of %[1]d entries", m.size)
	}
	for at, value := range entries {
		from, to := int32(m.rows), int32(at)
		if m.isTransposed {
			from, to = to, from
		}
		if value != 0 {
			m.links.Add(from, to, value)
		}
		m.hasValues = m.hasValues || value != 0 && value != 1
	}
	m.rows++
	return nil
}

// isColumnStochastic spots the transition matrix of the textbooks, in which column j spreads the rank of page j.
func isColumnStochastic(rows []textfile.Row) bool {
	values, ok := matrixValues(rows)
	if !ok || len(values) != len(values[0]) {
		return false
	}
	rowSums, columnSums := make([]float64, len(values)), make([]float64, len(values))
	hasFractions := false
	for i, row := range values {
		for j, value := range row {
			rowSums[i] += value
			columnSums[j] += value
			hasFractions = hasFractions || value > 0 && value < 1
		}
	}
	// Entries may be rounded, and a dead end's add up to 0.
	isOff := func(sum float64) bool { return sum != 0 && math.Abs(sum-1) > 0.02 }
	return hasFractions && !slices.ContainsFunc(columnSums, isOff) && slices.ContainsFunc(rowSums, isOff)
}
