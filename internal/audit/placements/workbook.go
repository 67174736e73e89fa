package placements

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/siterank/siterank/internal/text/workbook"
)

// readWorkbook reads the one visible sheet that holds addresses.
func (r *reader) readWorkbook(file io.Reader) (err error) {
	book, err := workbook.Open(file)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	chosen := slices.DeleteFunc(book.VisibleSheets(), func(sheet string) bool {
		if book.SheetCount() == 1 {
			return false
		}
		_, below, err := findColumns(book.Head(sheet, headRows), r.Options)
		return (err != nil || len(below) == 0) && !errors.Is(err, errAmbiguous)
	})
	switch {
	case len(chosen) > 1:
		return fmt.Errorf("it is ambiguous which of the sheets %q is the report: save that one by itself", chosen)
	case len(chosen) == 0:
		return nil
	case book.SheetCount() > 1:
		r.notef("the placements were read from the sheet %q", chosen[0])
	}
	return r.takeAll(book.Rows(chosen[0]))
}
