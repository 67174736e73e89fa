package layers

import (
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// readEdges reads a table with a link in each row.
func readEdges(lines *textfile.Lines, o ReadOptions) (*Graph, error) {
	table := textfile.NewTable(lines)
	columns, err := readHeader(table, o)
	if err != nil {
		return nil, err
	}
	if export, is := screamingFrogColumns(columns); is {
		return export.read(table, o)
	}
	var weights *weightColumn
	if o.Weighted {
		if weights, err = findWeightColumn(table, columns, o); err != nil {
			return nil, err
		}
	}
	c, noted := newCollector(), false
	for row := range table.Rows {
		if slices.Equal(row.Cells, columns.names) { // files were joined
			continue
		}
		row = tidied(row, table.Delimiter, columns)
		from, to := row.Cell(columns.from), row.Cell(columns.to)
		if from == "" || to == "" {
			return nil, row.Errorf("%q is not a link: a source and a target are needed", row.Excerpt())
		}
		if weights != nil {
			weight, err := weights.read(row)
			if err != nil {
				return nil, err
			}
			if columns.names == nil && table.Delimiter == ',' && len(row.Cells) == weights.at+2 && isDigits(row.Cell(weights.at+1)) && !noted {
				noted = true
				o.notef("line %d has a number after its weight, which is ignored: put quotes around a weight that holds a comma", row.Number)
			}
			c.weigh(c.page(from), c.page(to), weight)
			continue
		}
		if !noted && len(row.Cells) > 2 && slices.ContainsFunc(columns.others(row), func(cell string) bool { return cell != "" }) {
			noted = true
			o.notef("%s", columns.describeExtra(row))
		}
		c.link(from, to)
	}
	noteStrayName(c.names, o)
	if weights != nil {
		return c.weightedGraph(), nil
	}
	return c.graph(), nil
}

// tidied copes with a line that was typed with spaces among lines with tabs, and with an arrow between its names.
func tidied(row textfile.Row, delimiter byte, c columns) textfile.Row {
	if len(row.Cells) == 1 && delimiter == '\t' {
		row.Cells = strings.FieldsFunc(row.Cells[0], textfile.IsSpace)
	}
	if arrow := row.Cell(1); c.names == nil && (arrow == "->" || arrow == "→" || arrow == "=>") {
		row.Cells = slices.Delete(row.Cells, 1, 2)
	}
	return row
}

func (c columns) others(row textfile.Row) []string {
	first, second := min(c.from, c.to), max(c.from, c.to)
	return slices.Concat(row.Cells[:first], row.Cells[first+1:second], row.Cells[second+1:])
}

// noteStrayName points out a name such as #N/A or 1.0E+00 among whole numbers,
// which is more likely a spreadsheet's doing than a page.
func noteStrayName(names []string, o ReadOptions) {
	var strays []string
	for _, name := range names {
		if !isDigits(name) {
			if strays = append(strays, name); len(strays) > 3 {
				return
			}
		}
	}
	if len(strays) > 0 && 2*len(strays) < len(names) {
		o.notef("%q is read as a page's name, though the others are whole numbers", strays[0])
	}
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }
