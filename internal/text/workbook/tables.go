package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"iter"
	"path"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// Table is one of the tables in a file, as delimited text.
type Table struct {
	// Name is that of a sheet, or of a file in an archive.
	Name string
	// Open may be called more than once.
	Open func() (io.ReadCloser, error)
}

// Tables returns the visible sheets of a workbook, or the text files of another
// zip archive. The caller ends with release, which reports any fault in a sheet.
func Tables(r io.Reader) (tables []Table, release func() error, err error) {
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
				tables = append(tables, Table{Name: file.Name, Open: file.Open})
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
		tables = append(tables, Table{Name: sheet, Open: open})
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
