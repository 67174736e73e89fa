package layers

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// columns says where an edge list keeps the two ends of a link.
type columns struct {
	from, to int
	names    []string // nil without a header
}

const endNoun = `(?:page|node|vertex|url|uri|link|id|name|address|article|title)`

var (
	fromName = endName(`source|from|src|origin|referr?er|referring|parent|start|quelle|von`, `1|a`)
	toName   = endName(`target|to|dst|dest|destination|tgt|child|end|ziel|nach`, `2|b`)
)

// endName matches such names as "source", "From URL", "FromNodeId" and "node1".
func endName(words, marks string) *regexp.Regexp {
	return regexp.MustCompile(`^(?:` + endNoun + `*(?:` + words + `)` + endNoun + `*|(?:node|vertex|id)(?:` + marks + `))$`)
}

func (c columns) find(keys ...string) int {
	return slices.IndexFunc(c.names, func(name string) bool { return slices.Contains(keys, textfile.Key(name)) })
}

// endColumn prefers the plain name: Screaming Frog has "Target" beside "Destination".
func endColumn(cells []string, name *regexp.Regexp, best string) int {
	if at := (columns{names: cells}).find(best); at >= 0 {
		return at
	}
	return slices.IndexFunc(cells, func(cell string) bool { return name.MatchString(textfile.Key(cell)) })
}

func asHeader(cells []string) (columns, bool) {
	c := columns{from: endColumn(cells, fromName, "source"), to: endColumn(cells, toName, "destination"), names: cells}
	return c, c.from >= 0 && c.to >= 0
}

// readHeader takes any title and header off the top of a table.
func readHeader(table *textfile.Table, o ReadOptions) (columns, error) {
	const mostTitleRows = 10
	var rows []textfile.Row
	found := columns{from: 0, to: 1}
	for _, line := range table.Peek(200) {
		if !textfile.IsComment(line.Text) {
			if row := table.Split(line); len(row.Cells) > 0 {
				rows = append(rows, row)
			}
		} else if len(rows) == 0 {
			// SNAP puts the header in a comment. A sentence such as "links to and from pages" is none.
			line.Text = strings.TrimLeft(textfile.Trim(line.Text), "#% ")
			if c, is := asHeader(table.Split(line).Cells); is && (table.Delimiter != textfile.Spaces || len(c.names) == 2) {
				found = c
			}
		}
	}
	if found.names == nil {
		found.from = filledColumn(rows, 0)
		found.to = filledColumn(rows, found.from+1)
	}
	above := unnamedHeaderRows(rows, table.Delimiter)
	for i, row := range rows[:min(len(rows), mostTitleRows)] {
		if c, is := asHeader(row.Cells); is && isHeaderAt(rows, i, table.Delimiter) {
			skipThrough(table, row.Number)
			if i > 0 {
				o.notef("what stands above the header on line %d was ignored", row.Number)
			}
			return c, nil
		}
	}
	if above > 0 {
		last := rows[above-1]
		if len(last.Cells) > 2 && table.Delimiter != textfile.Spaces {
			return found, last.Errorf("no columns in %q are named as the ends of a link: name them source and target", last.Excerpt())
		}
		skipThrough(table, last.Number)
		o.notef("line %d, %q, was taken for a heading, not a link", last.Number, last.Excerpt())
	}
	return found, nil
}

// filledColumn returns the first column from start on that is not empty throughout.
func filledColumn(rows []textfile.Row, start int) int {
	first := -1
	for _, row := range rows {
		at := slices.IndexFunc(row.Cells[min(start, len(row.Cells)):], func(cell string) bool { return cell != "" })
		if at >= 0 && (first < 0 || at < first) {
			first = at
		}
	}
	return start + max(0, first)
}

// isHeaderAt keeps a link such as "start end" in a list of plain names from
// turning the links above it into a title.
func isHeaderAt(rows []textfile.Row, at int, delimiter byte) bool {
	names := rows[at].Cells
	if delimiter == textfile.Spaces && at+1 < len(rows) && len(names) != len(rows[at+1].Cells) {
		return false
	}
	return !slices.ContainsFunc(rows, func(other textfile.Row) bool {
		return len(names) == 2 && !slices.Equal(other.Cells, names) && len(other.Cells) == 2 &&
			(slices.Contains(names, other.Cells[0]) || slices.Contains(names, other.Cells[1]))
	})
}

// unnamedHeaderRows counts the first rows that are plainly not links: prose in
// one cell, or words above rows that are all numbers or all addresses.
func unnamedHeaderRows(rows []textfile.Row, delimiter byte) int {
	isNumber := func(cell string) bool { _, err := strconv.ParseFloat(cell, 64); return err == nil }
	isAddress := func(cell string) bool { return strings.HasPrefix(cell, "/") || strings.Contains(cell, "://") }
	for _, is := range []func(string) bool{isNumber, isAddress} {
		first := slices.IndexFunc(rows, func(r textfile.Row) bool { return is(r.Cell(0)) || is(r.Cell(1)) })
		if first > 0 && first <= 5 && !slices.ContainsFunc(rows[first:], func(r textfile.Row) bool {
			return len(r.Cells) > 1 && (!is(r.Cell(0)) || !is(r.Cell(1)))
		}) {
			return first
		}
	}
	titles := 0
	for titles < len(rows)-1 && delimiter != textfile.Spaces && len(rows[titles].Cells) == 1 && len(strings.Fields(rows[titles].Cells[0])) > 2 {
		titles++
	}
	return titles
}

func skipThrough(table *textfile.Table, number int) {
	for line := range table.All {
		if line.Number >= number {
			return
		}
	}
}

func (c columns) describeExtra(row textfile.Row) string {
	hint := ""
	if _, err := textfile.Number(cmp.Or(row.Cell(c.find("weight", "weights")), c.others(row)[0]), '.'); err == nil {
		hint = "; all links count alike unless you give --weighted"
	}
	if len(c.names) > 2 {
		return fmt.Sprintf("only the columns %q and %q are read; the extra ones are ignored%s", c.names[c.from], c.names[c.to], hint)
	}
	return fmt.Sprintf("extra columns are ignored, from line %d on (name the file .adj if a line lists all of a page's links)%s", row.Number, hint)
}
