package graphfile

import (
	"errors"
	"io"

	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/text/workbook"
)

// readArchive reads the sheet of a workbook, or the file of a zip archive, that looks most like a table of links.
func (r *reader) readArchive(file io.Reader) (err error) {
	tables, release, err := workbook.Tables(file)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, release()) }()
	if len(tables) == 0 {
		return errors.New("the zip archive is empty")
	}
	chosen, best := tables[0], 0
	for _, table := range tables {
		if likeness := r.likenessOf(table); likeness > best {
			chosen, best = table, likeness
		}
	}
	if len(tables) > 1 {
		r.Notef("of its %d sheets or files, only %q is read", len(tables), chosen.Name)
	}
	text, err := chosen.Open()
	if err != nil {
		return err
	}
	return errors.Join(r.readText(text), text.Close())
}

// likenessOf counts a table's first rows that could be links. A header that names their ends outweighs those.
func (r *reader) likenessOf(table workbook.Table) int {
	text, err := table.Open()
	if err != nil {
		return 0
	}
	defer func() { _ = text.Close() }() // It was only read.
	lines, err := textfile.NewLines(text)
	if err != nil {
		return 0
	}
	parted := textfile.NewTable(lines)
	rows := parted.Sample(sampledLines)
	likeness := 0
	if _, isNamed := r.namedHeader(rows, parted.Delimiter); isNamed {
		likeness = sampledLines
	}
	for _, row := range rows {
		if len(row.Cells) > 1 {
			likeness++
		}
	}
	return likeness
}
