package graphfile

import (
	"io"

	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/text/workbook"
)

// readArchive reads the sheet of a workbook, or the file of a zip archive, that looks most like a table of links.
func (r *reader) readArchive(file io.Reader) error {
	return workbook.Choice{Rate: r.likenessOf, Notef: r.Notef}.Read(file, r.readText)
}

// likenessOf counts a table's first rows that could be links. A header that names their ends outweighs those.
func (r *reader) likenessOf(table *textfile.Table) (likeness int) {
	rows := table.Sample(sampledLines)
	if _, isNamed := r.namedHeader(rows, table.Delimiter); isNamed {
		likeness = sampledLines
	}
	for _, row := range rows {
		if len(row.Cells) > 1 {
			likeness++
		}
	}
	return likeness
}
