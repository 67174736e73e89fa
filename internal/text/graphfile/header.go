package graphfile

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// names are the cells of a header. They are nil for a table without one.
type names []string

func (n names) find(keys ...string) int {
	return slices.IndexFunc(n, func(name string) bool { return slices.Contains(keys, textfile.Key(name)) })
}

// exactly finds a column as a user would name it.
func (n names) exactly(name string) int {
	if at := slices.Index(n, name); at >= 0 || textfile.Key(name) == "" {
		return at
	}
	return n.find(textfile.Key(name))
}

// chosen returns the column that a flag gives by its name, or by its number.
func (n names) chosen(given string, width int) (int, error) {
	if at := n.exactly(given); at >= 0 {
		return at, nil
	}
	number, err := strconv.Atoi(given)
	switch {
	case err == nil && number >= 1 && number <= width:
		return number - 1, nil
	case n == nil:
		return 0, fmt.Errorf("no column is named %q, and no header was found: give a number from 1 to %d", given, width)
	}
	return 0, fmt.Errorf("no column is named %q: the header has %q", given, []string(n))
}

// label returns a column's name, or else its number.
func (n names) label(at int) string {
	if at < len(n) && n[at] != "" {
		return n[at]
	}
	return strconv.Itoa(at + 1)
}

// plainHeader is the header that siterank writes. Whatever follows it, it needs no guessing.
var plainHeader = regexp.MustCompile(`^source([\t, ])target(?:[\t, ]weight)?$`)

const mostTitleRows = 10

// readHeader takes any title and header off the top of a table.
func (r *reader) readHeader(table *textfile.Table) (found names, row textfile.Row) {
	rows := table.Sample(sampledLines)
	commented := commentedHeader(table)
	at, isNamed := r.namedHeader(rows, table.Delimiter)
	// Below a header in a comment, a first row of vague names is a link.
	if isNamed && (commented == nil || at > 0 || !headingsOf(rows[at].Cells).areVague()) {
		if at > 0 {
			r.Notef("what stands above the header on line %d was ignored", rows[at].Number)
		}
		table.SkipThrough(rows[at])
		return alignedWith(rows[at].Cells, rows[at+1:]), rows[at]
	}
	titles := titleRows(rows, table.Delimiter)
	switch {
	case titles < len(rows) && isUnknownHeader(rows[titles].Cells, rows[titles+1:]):
		row, found = rows[titles], alignedWith(rows[titles].Cells, rows[titles+1:])
	case titles > 0:
		row = rows[titles-1]
		if header := alignedWith(row.Cells, rows[titles:]); len(header) == len(rows[titles].Cells) {
			found = header
		}
	default:
		return commented, row
	}
	table.SkipThrough(row)
	r.Notef("line %d, %q, was taken for a heading, not a link", row.Number, row.Excerpt())
	if found == nil {
		return commented, row
	}
	return found, row
}

// namedHeader finds the row that has the names which the user gave, or that names both ends of a link.
func (r *reader) namedHeader(rows []textfile.Row, delimiter byte) (at int, found bool) {
	for i, row := range rows[:min(len(rows), mostTitleRows)] {
		isGiven := func(name string) bool { return !isDigits(name) && names(row.Cells).exactly(name) >= 0 }
		if isGiven(r.SourceColumn) || isGiven(r.TargetColumn) || isGiven(r.WeightColumn) {
			return i, true
		}
	}
	for i, row := range rows[:min(len(rows), mostTitleRows)] {
		body, headings := rows[i+1:], headingsOf(row.Cells)
		from, to, namesBoth := headings.plainestEnds()
		if !namesBoth { // advertools has a page's "url", and the "link" on it.
			from, to = names(row.Cells).find("url"), names(row.Cells).find("link")
			namesBoth = from >= 0 && to >= 0
		}
		switch {
		case !namesBoth:
		case delimiter == textfile.Spaces && len(body) > 0 && len(alignedWith(row.Cells, body)) != len(body[0].Cells):
		case headings.areVague() && i > 0 && len(rows[i-1].Cells) >= len(row.Cells):
		case isAlsoALink(row, from, to, rows):
		default:
			return i, true
		}
	}
	return 0, false
}

// commentedHeader finds a header in a comment, where SNAP puts it. A sentence such as "links to and from pages" is none.
func commentedHeader(table *textfile.Table) (found names) {
	for _, line := range table.Peek(sampledLines) {
		if !textfile.IsComment(line.Text) {
			break
		}
		line.Text = strings.TrimLeft(textfile.Trim(line.Text), "#% ")
		cells := table.Split(line).Cells
		isShort := len(cells) == 2 || len(cells) == 3 && headingOf(cells[2]).isMeasure
		if _, _, namesBoth := headingsOf(cells).plainestEnds(); namesBoth && (table.Delimiter != textfile.Spaces || isShort) {
			found = cells
		}
	}
	return found
}

// isAlsoALink keeps a link such as "start end" from being taken for a header, if
// other links name its pages too. Those that siterank writes have them in quotes.
func isAlsoALink(header textfile.Row, from, to int, rows []textfile.Row) bool {
	for at, name := range header.Cells {
		if at != from && at != to && shapeOf(name) == word && headingOf(name).isMeasure {
			return false
		}
	}
	ends := []string{stemOf(header.Cells[from]), stemOf(header.Cells[to])}
	return slices.ContainsFunc(rows, func(other textfile.Row) bool {
		isQuotedOnPurpose := plainHeader.MatchString(header.Text) && strings.Contains(other.Text, `"`)
		hasEnd := slices.Contains(ends, stemOf(other.Cell(from))) || slices.Contains(ends, stemOf(other.Cell(to)))
		return hasEnd && len(other.Cells) == len(header.Cells) && !slices.Equal(other.Cells, header.Cells) && !isQuotedOnPurpose
	})
}

// stemOf makes "node1" and "node27" alike.
func stemOf(name string) string {
	if stem := strings.TrimRight(name, "0123456789"); stem != "" && stem != name {
		return stem + "0"
	}
	return name
}

// alignedWith adds the name that R leaves out above its column of row numbers.
func alignedWith(header []string, body []textfile.Row) names {
	if columns := profile(body); len(header) > 1 && len(columns) == len(header)+1 && columns[0].isIndex && header[0] != "" {
		isLikeItsNeighbour := columns[1].shape == columns[2].shape && (columns[1].shape != whole || strings.HasPrefix(body[0].Text, `"`))
		if isLikeItsNeighbour {
			return slices.Concat([]string{""}, header)
		}
	}
	return header
}

// titleRows counts the first rows that are plainly not links: prose in one cell, a lone
// count, or words above rows that are all numbers or all addresses.
func titleRows(rows []textfile.Row, delimiter byte) int {
	isNumber := func(cell string) bool { _, err := strconv.ParseFloat(cell, 64); return err == nil }
	isAddress := func(cell string) bool { return shapeOf(cell) == address }
	for _, is := range []func(string) bool{isNumber, isAddress} {
		first := slices.IndexFunc(rows, func(r textfile.Row) bool { return len(r.Cells) > 1 && (is(r.Cell(0)) || is(r.Cell(1))) })
		isOdd := func(r textfile.Row) bool { return len(r.Cells) > 1 && (!is(r.Cell(0)) || !is(r.Cell(1))) }
		if first > 0 && first <= 5 && !slices.ContainsFunc(rows[first:], isOdd) {
			return first
		}
	}
	isProse := func(r textfile.Row) bool {
		return len(r.Cells) == 1 && (isDigits(r.Cells[0]) || delimiter != textfile.Spaces && len(strings.Fields(r.Cells[0])) > 2)
	}
	titles := 0
	for titles < len(rows)-1 && isProse(rows[titles]) {
		titles++
	}
	return titles
}

// isUnknownHeader spots a header that does not name the ends of a link. Its cells
// stand nowhere below it, and are either words for columns or unlike what the columns hold.
func isUnknownHeader(cells []string, body []textfile.Row) bool {
	body = slices.DeleteFunc(slices.Clone(body), func(row textfile.Row) bool { return slices.Equal(row.Cells, cells) })
	if len(body) == 0 || len(cells) < 2 {
		return false
	}
	columns, header := profile(body), alignedWith(cells, body)
	if len(columns) > len(header) {
		return false
	}
	if isNumbering(header, columns) {
		return true
	}
	known, unlike := 0, 0
	for at, c := range columns {
		name := header[at]
		if name == "" {
			continue
		}
		if shapeOf(name) != word || standsIn(body, name) {
			return false
		}
		if headingOf(name).isKnown {
			known++
		}
		if c.hasNoWords || c.hasCodes && len(body) > 2 && !strings.ContainsAny(name, "0123456789") {
			unlike++
		}
		// A word above numbers, in a column that is not needed for a link, has no other explanation.
		if c.hasNoWords && len(columns) > 2 && len(body) > 1 {
			return true
		}
	}
	return known >= 2 || unlike >= 2 || header[0] == "" && columns[0].isIndex
}

func standsIn(rows []textfile.Row, name string) bool {
	stem := stemOf(name)
	isLike := func(cell string) bool { return stemOf(cell) == stem }
	return slices.ContainsFunc(rows, func(row textfile.Row) bool { return slices.ContainsFunc(row.Cells[:min(3, len(row.Cells))], isLike) })
}

// isNumbering spots the header 0, 1, 2 that pandas gives to columns without names.
func isNumbering(header []string, columns []column) bool {
	hasIndex := header[0] == "" && columns[0].isIndex
	if hasIndex {
		header, columns = header[1:], columns[1:]
	}
	for at, name := range header {
		if name != strconv.Itoa(at) {
			return false
		}
	}
	hasNoNumber := func(c column) bool { return !slices.ContainsFunc(slices.Collect(maps.Keys(c.values)), isDigits) }
	return len(columns) > 1 && (hasIndex || hasNoNumber(columns[0]) && hasNoNumber(columns[1]) && len(columns[0].values) > 1)
}

type headings []heading

func headingsOf(cells []string) headings {
	all := make(headings, len(cells))
	for at, name := range cells {
		all[at] = headingOf(name)
	}
	return all
}

// plainestEnds returns two columns whose names leave no doubt that this is a header.
func (all headings) plainestEnds() (from, to int, found bool) {
	for from, a := range all {
		for to, b := range all {
			areAlike := a.isUsual && b.isUsual || a.isKnown && b.isKnown || a.rest == b.rest
			if a.role == source && b.role == target && areAlike {
				return from, to, true
			}
		}
	}
	return 0, 0, false
}

// areVague reports that the ends do not both have one of the usual names.
func (all headings) areVague() bool {
	hasUsual := func(r role) bool {
		return slices.ContainsFunc(all, func(h heading) bool { return h.role == r && h.isUsual })
	}
	return !hasUsual(source) || !hasUsual(target)
}
