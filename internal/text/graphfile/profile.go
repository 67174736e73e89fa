package graphfile

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// shape is the kind of thing that a cell holds.
type shape int

const (
	empty shape = iota
	word        // anything that has no other shape
	whole
	fraction
	date
	truth
	address // a URL or a path
	dotted  // a domain, a file's name, an e-mail address or a handle
)

var (
	addressPattern  = regexp.MustCompile(`^(/|\S*://)`)
	datePattern     = regexp.MustCompile(`^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})([ T]|$)`)
	fractionPattern = regexp.MustCompile(`^[-+]?\d*[.,]?\d+([eE][-+]?\d+)?%?$`)
	dottedPattern   = regexp.MustCompile(`^(@\S+|[^\s/]+\.[a-z]{2,}(/\S*)?)$`)
)

func shapeOf(cell string) shape {
	switch {
	case cell == "":
		return empty
	case isDigits(cell):
		return whole
	case addressPattern.MatchString(cell):
		return address
	case datePattern.MatchString(cell):
		return date
	case fractionPattern.MatchString(cell):
		return fraction
	case strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false"):
		return truth
	case dottedPattern.MatchString(cell):
		return dotted
	}
	return word
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

func (s shape) isNumber() bool { return s == whole || s == fraction }

// column sums up the sampled cells of a column.
type column struct {
	// shape is that of four in five of its filled cells, or else word.
	shape  shape
	values map[string]bool
	// isIndex is set if it counts the rows, from 0 or from 1.
	isIndex bool
	// hasNoWords is set if each of its cells has a shape that no column's name would have, and hasCodes if each has a digit.
	hasNoWords, hasCodes bool
	// hasPaths is set if any cell is an address or a file's name.
	hasPaths bool
}

func profile(rows []textfile.Row) []column {
	width := 0
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	columns := make([]column, width)
	for at := range columns {
		columns[at] = profileColumn(rows, at)
	}
	return columns
}

func profileColumn(rows []textfile.Row, at int) column {
	c := column{values: map[string]bool{}, isIndex: len(rows) > 1, hasCodes: true}
	counts := map[shape]int{}
	start, _ := strconv.Atoi(rows[0].Cell(at)) // Anything else fails the comparison below.
	for i, row := range rows {
		cell := row.Cell(at)
		c.isIndex = c.isIndex && start <= 1 && cell == strconv.Itoa(start+i)
		c.hasCodes = c.hasCodes && strings.ContainsAny(cell, "0123456789")
		if cell != "" {
			c.values[cell] = true
		}
		counts[shapeOf(cell)]++
	}
	filled := len(rows) - counts[empty]
	if filled == 0 {
		return c
	}
	if counts[fraction] > 0 {
		counts[fraction] += counts[whole]
	}
	c.shape, c.hasNoWords = word, counts[word] == 0
	c.hasPaths = counts[address]+counts[dotted] > 0
	for _, s := range []shape{fraction, whole, date, truth, address, dotted} {
		if 5*counts[s] >= 4*filled {
			c.shape = s
		}
	}
	return c
}

// canName reports whether the column could hold the names of pages.
func (c column) canName() bool {
	return c.shape != empty && c.shape != truth && c.shape != fraction && c.shape != date
}

// sharesNames reports that some page is in both columns, as it is for the ends of most graphs' links.
func (c column) sharesNames(other column) bool {
	for value := range c.values {
		if other.values[value] {
			return true
		}
	}
	return false
}

// hasFloatIDs spots whole numbers that are all written as 1.0, as pandas does in a column that once had a gap.
func (c column) hasFloatIDs() bool {
	for value := range c.values {
		if digits, isFloat := strings.CutSuffix(value, ".0"); !isFloat || !isDigits(digits) {
			return false
		}
	}
	return len(c.values) > 0
}

// isRule spots the line under the header of a table in Markdown or from psql.
func isRule(row textfile.Row) bool {
	return strings.Contains(row.Text, "---") && strings.Trim(row.Text, "-+=:| \t") == ""
}
