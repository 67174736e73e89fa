package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

func isMatrixMarketBanner(lowerCase string) bool {
	return strings.HasPrefix(lowerCase, "%%matrixmarket")
}

// matrixMarket reads a square matrix: an entry in row i and column j that is not
// 0 is a link from page i to page j.
type matrixMarket struct {
	*reader
	dense, mirrored, skew bool
	size, entries, read   int
	row, column           int // of the next entry of a dense matrix
	// hasValues is set once an entry is neither 0 nor 1.
	hasValues bool
}

func (r *reader) readMatrixMarket() error {
	r.file.Format = MatrixMarket
	m := &matrixMarket{reader: r, size: -1}
	for line := range r.lines.All {
		fields := strings.FieldsFunc(strings.ToLower(line.Text), textfile.IsSpace)
		var err error
		switch {
		case isMatrixMarketBanner(fields[0]):
			m.dense, m.skew = slices.Contains(fields, "array"), slices.Contains(fields, "skew-symmetric")
			m.mirrored = m.skew || slices.Contains(fields, "symmetric") || slices.Contains(fields, "hermitian")
			r.links.Undirected = r.links.Undirected || m.mirrored
		case textfile.IsComment(line.Text):
		case m.size < 0:
			err = m.readSize(fields)
		default:
			err = m.readEntry(fields)
		}
		if err != nil {
			return line.Errorf("%q: %w", line.Excerpt(), err)
		}
	}
	if m.read < m.entries {
		return fmt.Errorf("it declares %d entries and ends after %d: the file is cut short", m.entries, m.read)
	}
	if m.hasValues && !r.Weighted {
		r.Notef(ignoredValues)
	}
	return nil
}

const ignoredValues = "the entries' values are ignored: each one that is not 0 is a link, unless you give --weighted"

func wholeNumbers(fields []string, count int) ([]int, bool) {
	numbers := make([]int, count)
	for i := range numbers {
		var err error
		if i >= len(fields) {
			return nil, false
		} else if numbers[i], err = strconv.Atoi(fields[i]); err != nil || numbers[i] < 0 {
			return nil, false
		}
	}
	return numbers, true
}

func (m *matrixMarket) readSize(fields []string) error {
	if m.dense {
		fields = append(fields, "0")
	}
	numbers, ok := wholeNumbers(fields, 3)
	switch {
	case !ok:
		return errors.New("the numbers of rows, columns and entries should stand here")
	case numbers[0] != numbers[1]:
		return errors.New("a matrix of links must be square")
	}
	if err := m.checkSize(numbers[0]); err != nil {
		return err
	}
	m.size = numbers[0]
	m.numberPages(m.size)
	switch {
	case !m.dense:
		m.entries = numbers[2]
	case m.skew:
		m.entries, m.row = m.size*(m.size-1)/2, 1
	case m.mirrored:
		m.entries = m.size * (m.size + 1) / 2
	default:
		m.entries = m.size * m.size
	}
	return nil
}

func (m *matrixMarket) readEntry(fields []string) error {
	m.read++
	if m.read > m.entries {
		return fmt.Errorf("only %d entries were declared", m.entries)
	}
	from, to := m.row, m.column
	if m.dense {
		m.advance()
	} else if place, ok := wholeNumbers(fields, 2); ok && min(place[0], place[1]) >= 1 && max(place[0], place[1]) <= m.size {
		from, to, fields = place[0]-1, place[1]-1, fields[2:]
	} else {
		return fmt.Errorf("a row and a column from 1 to %d should stand here", m.size)
	}
	isLink, weight := len(fields) == 0, 1.0
	for _, field := range fields {
		value, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
		if err != nil {
			return fmt.Errorf("%q is not a number", field)
		}
		isLink, weight = isLink || value != 0, value
		m.hasValues = m.hasValues || value != 0 && value != 1
	}
	if m.Weighted && (!isWeight(weight) || len(fields) > 1 || m.skew) {
		return errors.New("a weight must be a real number, and 0 or more on both sides of the diagonal")
	}
	if isLink {
		m.links.Add(int32(from), int32(to), weight)
	}
	return nil
}

// advance goes down the columns; a mirrored matrix has only its lower triangle.
func (m *matrixMarket) advance() {
	m.row++
	if m.row < m.size {
		return
	}
	m.row, m.column = 0, m.column+1
	if m.skew {
		m.row = m.column + 1
	} else if m.mirrored {
		m.row = m.column
	}
}
