package textfile

import (
	"slices"
	"strings"
)

// Spaces is the delimiter of a table whose cells are parted by any white space.
const Spaces = ' '

// Row is a line split into trimmed cells, without the empty ones at its end.
type Row struct {
	Line
	Cells []string
}

// Cell returns a cell, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Table reads delimited text. encoding/csv would do, but for tables parted by
// runs of spaces, comments that hold quotes, and spaces around quoted cells.
type Table struct {
	*Lines
	Delimiter byte
	// IsRow, if set, is asked about each line that starts like a comment, for a table in which a name may.
	IsRow func(Line) bool
	cells []string
}

// NewTable finds the delimiter: the one that Excel's "sep=" line names, or else
// the first of tab, semicolon, comma and bar that parts half of the first lines.
func NewTable(lines *Lines) *Table {
	t := &Table{Lines: lines, Delimiter: Spaces}
	sample := lines.Peek(200)
	if len(sample) > 0 {
		if named, found := strings.CutPrefix(strings.Trim(sample[0].Text, `" `), "sep="); found && named != "" {
			t.Delimiter = named[0]
			lines.Next()
			return t
		}
	}
	sample = slices.DeleteFunc(slices.Clone(sample), func(line Line) bool {
		return IsComment(line.Text) || strings.Trim(line.Text, ",;\t\" ") == ""
	})
	if len(sample) > 0 && !slices.ContainsFunc(sample[len(sample)/2:], func(line Line) bool { return !startsWithSpacedPair(line.Text) }) {
		return t
	}
	most := 0
	for _, delimiter := range []byte("\t;,|") {
		parted := 0
		for _, line := range sample {
			if cells, _ := split(nil, Trim(line.Text), delimiter); len(cells) > 1 {
				parted++
			}
		}
		// A later one wins only if it parts clearly more: "a;b;0,5" is parted by semicolons.
		if 2*parted >= len(sample)-2 && 2*parted > 3*most && parted > 0 && !partsOnlyTitle(sample, delimiter, parted) {
			t.Delimiter, most = delimiter, parted
		}
	}
	return t
}

// startsWithSpacedPair spots two numbers or two addresses with spaces between,
// whatever commas or semicolons stand in or after them.
func startsWithSpacedPair(text string) bool {
	words := strings.Fields(text)
	if len(words) < 2 || strings.Contains(text, "\t") || strings.ContainsAny(words[0][len(words[0])-1:], ",;|") {
		return false
	}
	isNumber := func(word string) bool { return strings.Trim(word, "0123456789") == "" }
	isAddress := func(word string) bool {
		return strings.HasPrefix(word, "http") && strings.Count(word, "://") == 1 || word[0] == '/'
	}
	return isNumber(words[0]) && isNumber(words[1]) || isAddress(words[0]) && isAddress(words[1])
}

// partsOnlyTitle spots "Links, by page" above a short table parted by spaces.
func partsOnlyTitle(sample []Line, delimiter byte, parted int) bool {
	return parted == 1 && len(sample) > 1 && strings.IndexByte(sample[0].Text, delimiter) >= 0 &&
		len(strings.Fields(sample[len(sample)-1].Text)) > 1
}

// Split parts one line without taking it.
func (t *Table) Split(line Line) Row {
	cells, _ := split(nil, line.Text, t.Delimiter)
	return Row{line, withoutEmptyEnd(cells)}
}

func (t *Table) isComment(line Line) bool {
	return IsComment(line.Text) && (t.IsRow == nil || !t.IsRow(line))
}

// Sample returns the rows among some coming lines without taking them. It leaves
// out comments, empty rows, and a last row whose quoted cell goes on further.
func (t *Table) Sample(lines int) (rows []Row) {
	var start Line
	for _, line := range t.Peek(lines) {
		if start.Number > 0 {
			line = Line{start.Number, start.Text + "\n" + line.Text}
		} else if t.isComment(line) {
			continue
		}
		cells, open := split(nil, line.Text, t.Delimiter)
		start = Line{}
		if open {
			start = line
		} else if cells = withoutEmptyEnd(cells); len(cells) > 0 {
			rows = append(rows, Row{line, cells})
		}
	}
	return rows
}

// SkipThrough takes the lines up to the end of a row of the sample.
func (t *Table) SkipThrough(row Row) {
	for line := range t.All {
		if line.Number >= row.Number {
			break
		}
	}
	for range strings.Count(row.Text, "\n") {
		t.Next()
	}
}

// Rows yields the remaining rows that are neither comments nor empty. A row's
// cells are valid until the next.
func (t *Table) Rows(yield func(Row) bool) {
	const mostLinesInACell = 200
	for line := range t.All {
		if t.isComment(line) {
			continue
		}
		var open bool
		t.cells, open = split(t.cells[:0], line.Text, t.Delimiter)
		for joined := 0; open; joined++ {
			more, ok := t.Next()
			if !ok || joined == mostLinesInACell {
				t.err = line.Errorf("a quotation mark is never closed")
				return
			}
			line.Text += "\n" + more.Text
			t.cells, open = split(t.cells[:0], line.Text, t.Delimiter)
		}
		if cells := withoutEmptyEnd(t.cells); len(cells) > 0 && !yield(Row{line, cells}) {
			return
		}
	}
}

func withoutEmptyEnd(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// split appends a line's cells, and reports whether it ends inside quotes.
func split(cells []string, text string, delimiter byte) (_ []string, open bool) {
	for {
		if delimiter == Spaces {
			text = Trim(text)
		}
		var quoted string
		if rest := strings.TrimLeft(text, " "); strings.HasPrefix(rest, `"`) {
			if quoted, text, open = unquote(rest[1:]); open {
				return append(cells, quoted), true
			}
		}
		end := strings.IndexByte(text, delimiter)
		if delimiter == Spaces {
			end = strings.IndexFunc(text, IsSpace)
		}
		if end < 0 {
			return append(cells, Trim(quoted+text)), false
		}
		if cells, text = append(cells, Trim(quoted+text[:end])), text[end:]; delimiter != Spaces {
			text = text[1:]
		}
	}
}

func unquote(text string) (content, rest string, open bool) {
	for end := 0; ; end += 2 {
		at := strings.IndexByte(text[end:], '"')
		if at < 0 {
			return text, "", true
		}
		if end += at; !strings.HasPrefix(text[end+1:], `"`) {
			return strings.ReplaceAll(text[:end], `""`, `"`), text[end+1:], false
		}
	}
}

// Key reduces a column's name to its letters and digits, in lower case.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if r < 0x80 && (r < 'a' || r > 'z') && (r < '0' || r > '9') || IsSpace(r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
}
