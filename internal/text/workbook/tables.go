package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"path"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// Choice picks one table from a workbook's sheets, or from the files of another zip archive.
type Choice struct {
	// Rate says how much a table looks like the one that is wanted. Of equals the first is taken.
	Rate func(*textfile.Table) int
	// Notef is told which was taken, if there were several.
	Notef func(format string, args ...any)
}

// Read hands the chosen table to read, as delimited text.
func (c Choice) Read(file io.Reader, read func(io.Reader) error) (err error) {
	tables, release, err := tablesOf(file)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, release()) }()
	if len(tables) == 0 {
		return errors.New("the zip archive is empty")
	}
	chosen, best := tables[0], 0
	for _, t := range tables {
		if rating := c.rate(t); rating > best {
			chosen, best = t, rating
		}
	}
	if len(tables) > 1 {
		c.Notef("of %d sheets or files, only %q is read", len(tables), chosen.name)
	}
	text, err := chosen.open()
	if err != nil {
		return err
	}
	return errors.Join(read(text), text.Close())
}

// rate gives 0 to what cannot be read as text.
func (c Choice) rate(t table) int {
	text, err := t.open()
	if err != nil {
		return 0
	}
	defer func() { _ = text.Close() }() // It was only read.
	lines, err := textfile.NewLines(text)
	if err != nil {
		return 0
	}
	return c.Rate(textfile.NewTable(lines))
}

// table is a sheet, or a file in an archive. It may be opened more than once.
type table struct {
	name string
	open func() (io.ReadCloser, error)
}

// tablesOf returns the visible sheets of a workbook, or the text files of another
// zip archive. The caller ends with release, which reports any fault in a sheet.
func tablesOf(r io.Reader) (tables []table, release func() error, err error) {
	packed, err := io.ReadAll(r)
	if err != nil {
		return nil, nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, nil, fmt.Errorf("it is a zip archive or a workbook, and damaged: %w", err)
	}
	if !slices.ContainsFunc(archive.File, isOfficePart) {
		for _, file := range archive.File {
			if !file.FileInfo().IsDir() && !strings.HasPrefix(path.Base(file.Name), ".") {
				tables = append(tables, table{file.Name, file.Open})
			}
		}
		return tables, func() error { return nil }, nil
	}
	book, err := Open(bytes.NewReader(packed))
	if err != nil {
		return nil, nil, err
	}
	for _, sheet := range book.VisibleSheets() {
		open := func() (io.ReadCloser, error) { return book.text(sheet), nil }
		tables = append(tables, table{sheet, open})
	}
	return tables, book.Close, nil
}

// isOfficePart spots a document of Microsoft Office or of OpenDocument.
func isOfficePart(file *zip.File) bool {
	return file.Name == "[Content_Types].xml" || file.Name == "mimetype"
}

// sheetText reads a sheet with tabs between its cells. A line has the number of its row.
type sheetText struct {
	next    func() (textfile.Row, bool)
	stop    func()
	pending bytes.Buffer
	lines   int
}

func (b *Book) text(sheet string) *sheetText {
	next, stop := iter.Pull(b.Rows(sheet))
	return &sheetText{next: next, stop: stop}
}

func (s *sheetText) Read(p []byte) (int, error) {
	for s.pending.Len() < len(p) {
		row, found := s.next()
		if !found {
			break
		}
		s.write(row)
	}
	return s.pending.Read(p)
}

var withoutBreaks = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", "\t", " ")

func (s *sheetText) write(row textfile.Row) {
	s.pending.WriteString(strings.Repeat("\n", row.Number-1-s.lines))
	s.lines = row.Number
	for i, cell := range row.Cells {
		if i > 0 {
			s.pending.WriteByte('\t')
		}
		cell = withoutBreaks.Replace(cell)
		// A lone cell may hold a whole line of CSV, which was pasted into the first column.
		if len(row.Cells) > 1 && strings.ContainsAny(cell, `",;|`) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		s.pending.WriteString(cell)
	}
	s.pending.WriteByte('\n')
}

func (s *sheetText) Close() error {
	s.stop()
	return nil
}
