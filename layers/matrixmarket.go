package layers

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/numeric/sysmem"
	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/solver"
)

const matrixMarketBanner = "%%matrixmarket"

// matrixMarket reads a square matrix: an entry in row i and column j that is not
// 0 is a link from page i to page j.
type matrixMarket struct {
	collector
	dense, mirrored, skew bool
	size, entries, read   int
	row, column           int // of the next entry of a dense matrix
	// hasValues is set once an entry is neither 0 nor 1, and usesValues if they are to be the weights.
	hasValues, usesValues bool
}

func readMatrixMarket(lines *textfile.Lines, o ReadOptions) (*Graph, error) {
	m := &matrixMarket{size: -1, usesValues: o.Weighted}
	for line := range lines.All {
		fields := strings.FieldsFunc(strings.ToLower(line.Text), textfile.IsSpace)
		var err error
		switch {
		case fields[0] == matrixMarketBanner:
			m.dense, m.skew = slices.Contains(fields, "array"), slices.Contains(fields, "skew-symmetric")
			m.mirrored = m.skew || slices.Contains(fields, "symmetric") || slices.Contains(fields, "hermitian")
		case textfile.IsComment(line.Text):
		case m.size < 0:
			if err = m.readSize(fields); o.MaxPages > 0 && m.size > o.MaxPages { // before they take memory
				err = fmt.Errorf("it has more than %d pages", o.MaxPages)
			}
		default:
			err = m.readEntry(fields)
		}
		if err != nil {
			return nil, line.Errorf("%q: %w", line.Excerpt(), err)
		}
	}
	if m.read < m.entries {
		return nil, fmt.Errorf("it declares %d entries and ends after %d: the file is cut short", m.entries, m.read)
	}
	if m.hasValues && !m.usesValues {
		o.notef("the entries' values are ignored: each one that is not 0 is a link, unless you give --weighted")
	}
	for page := range m.size {
		m.names = append(m.names, strconv.Itoa(page+1))
	}
	if m.usesValues {
		return m.weightedGraph(), nil
	}
	return m.graph(), nil
}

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
	const pageBytes = 400 // from reading to printing
	if m.dense {
		fields = append(fields, "0")
	}
	numbers, ok := wholeNumbers(fields, 3)
	switch {
	case !ok:
		return errors.New("the numbers of rows, columns and entries should stand here")
	case numbers[0] != numbers[1]:
		return errors.New("a matrix of links must be square")
	case int64(numbers[0]) > min(math.MaxInt32-2, sysmem.Limit()/pageBytes):
		return errors.New("so many pages do not fit this machine's memory")
	}
	m.size, m.entries = numbers[0], numbers[2]
	if m.dense {
		if m.entries = m.size * m.size; m.skew {
			m.entries, m.row = m.size*(m.size-1)/2, 1
		} else if m.mirrored {
			m.entries = m.size * (m.size + 1) / 2
		}
	}
	return nil
}

func (m *matrixMarket) readEntry(fields []string) error {
	if m.read++; m.read > m.entries {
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
	if m.usesValues {
		return m.addWeighted(int32(from), int32(to), weight, len(fields) > 1)
	}
	if isLink {
		if m.links = append(m.links, solver.Link{From: int32(from), To: int32(to)}); m.mirrored {
			m.links = append(m.links, solver.Link{From: int32(to), To: int32(from)})
		}
	}
	return nil
}

// advance goes down the columns; a mirrored matrix has only its lower triangle.
func (m *matrixMarket) advance() {
	if m.row++; m.row < m.size {
		return
	}
	if m.row, m.column = 0, m.column+1; m.skew {
		m.row = m.column + 1
	} else if m.mirrored {
		m.row = m.column
	}
}

func (m *matrixMarket) addWeighted(from, to int32, weight float64, isComplex bool) error {
	if !(weight >= 0) || math.IsInf(weight, 0) || isComplex || m.skew {
		return errors.New("a weight must be a real number, and 0 or more on both sides of the diagonal")
	}
	m.weigh(from, to, weight)
	if m.mirrored && from != to {
		m.weigh(to, from, weight)
	}
	return nil
}
