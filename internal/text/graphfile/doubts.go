package graphfile

import (
	"cmp"

	"github.com/siterank/siterank/internal/text/textfile"
)

// noteExtra says once that a row has cells which are not read.
func (e *edgeList) noteExtra(row textfile.Row) {
	if e.weights != nil {
		after := e.weights.at + 1
		if e.names == nil && e.delimiter == ',' && len(row.Cells) == after+1 && isDigits(row.Cell(after)) {
			e.hasNotedExtra = true
			e.Notef("line %d has a number after its weight, which is ignored: put quotes around a weight that holds a comma", row.Number)
		}
		return
	}
	extra := 0
	for extra < len(row.Cells) && (extra == e.from || extra == e.to || row.Cells[extra] == "") {
		extra++
	}
	if extra == len(row.Cells) {
		return
	}
	e.hasNotedExtra = true
	hint, weight := "", cmp.Or(row.Cell(e.names.find("weight", "weights")), row.Cell(e.spareColumn()))
	if _, err := textfile.Number(weight, '.'); err == nil {
		hint = "; " + weightHint
	}
	if len(e.names) > 2 || e.to != 1 {
		e.Notef("only the columns %q and %q are read; the extra ones are ignored%s", e.names.label(e.from), e.names.label(e.to), hint)
		return
	}
	e.Notef("extra columns are ignored, from line %d on (name the file .adj if a line lists all of a page's links)%s", row.Number, hint)
}

// noteDoubts names what was read as a link or a page, and may be none.
func (e *edgeList) noteDoubts() {
	e.noteStrayName()
	if e.names != nil || e.rows < 2 || e.namesEnds() {
		return
	}
	first := e.body[0]
	switch {
	case e.mayBeSizeLine(first):
		e.Notef("line %d, %q, is read as a link, but may be a size line that counts the pages and the links: if so, put a # before it",
			first.Number, first.Excerpt())
	case e.mayBeHeader(first):
		e.Notef("line %d, %q, is read as a link, but may be a header, as no other line names its source: "+
			"if so, put a # before it, or give its names to %s", first.Number, first.Excerpt(), columnFlags)
	}
}

// mayBeSizeLine spots "pages links" and "rows columns links".
func (e *edgeList) mayBeSizeLine(first textfile.Row) bool {
	numbers, ok := wholeNumbers(first.Cells, len(first.Cells))
	if !ok || len(numbers) > 3 || len(numbers) == 3 && numbers[0] != numbers[1] || e.isBipartite {
		return false
	}
	pages, links := numbers[0], numbers[len(numbers)-1]
	// The line itself may have added two pages.
	return links == e.rows-1 && pages > 1 && pages >= e.links.Pages()-2 && pages <= 2*e.links.Pages()
}

// mayBeHeader spots two words that stand apart from a graph whose other links hang together.
func (e *edgeList) mayBeHeader(first textfile.Row) bool {
	isWord := func(cell string) bool { return shapeOf(cell) == word && len(cell) > 1 }
	othersJoin := e.links.Pages() < 2*e.rows
	if first.Text == "0,1" { // pandas numbers the columns that have no names.
		return !e.recurs[0] && e.rows > 2
	}
	return !e.recurs[0] && !e.recurs[1] && othersJoin && isWord(first.Cell(e.from)) && isWord(first.Cell(e.to))
}

// noteStrayName points out a name such as #N/A or 1.0E+00 among whole numbers,
// which is more likely a spreadsheet's doing than a page.
func (e *edgeList) noteStrayName() {
	const mostStrays = 3
	var strays []string
	for page := range int32(e.links.Pages()) {
		if name := e.links.Name(page); !isDigits(name) {
			strays = append(strays, name)
		}
		if len(strays) > mostStrays {
			return
		}
	}
	if len(strays) > 0 && 2*len(strays) < e.links.Pages() {
		e.Notef("%q is read as a page's name, though the others are whole numbers", strays[0])
	}
}

// isRow decides on a line that starts like a comment. It is a row if its first cell is no end of the link, and
// else a comment. One such as "#tides,#moon" may have been meant as a link, so it draws a note.
func (e *edgeList) isRow(row textfile.Row) bool {
	if len(row.Cells) != len(e.columns) || len(row.Cells[0]) < 2 {
		return false
	}
	isSpaced := row.Cells[0][1] == ' '
	if e.names != nil && min(e.from, e.to) > 0 && !isSpaced {
		return true
	}
	if e.rows > 0 && !isSpaced && !e.hasNotedComment {
		e.hasNotedComment = true
		e.Notef("line %d, %q, is taken for a comment, as are all that start so: if it is a link, put quotes around its first name", row.Number, row.Excerpt())
	}
	return false
}
