package placements

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/siterank/siterank/internal/text/textfile"
)

// readWorkbook reads the one visible sheet that holds addresses.
func readWorkbook(r io.Reader, o Options) (table []textfile.Row, notes []string, err error) {
	book, err := excelize.OpenReader(r, excelize.Options{RawCellValue: true, UnzipSizeLimit: 1 << 30})
	if err != nil {
		return nil, nil, fmt.Errorf("it is a zip archive, but no xlsx workbook: %w", err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	var chosen []string
	for _, sheet := range book.GetSheetList() {
		rows, err := readSheet(book, sheet)
		if err != nil {
			return nil, nil, err
		}
		visible, _ := book.GetSheetVisible(sheet) // the sheet exists
		if _, below, err := findColumns(rows, o); visible && (err == nil && len(below) > 0 || len(book.GetSheetList()) == 1 || errors.Is(err, errAmbiguous)) {
			table, chosen = rows, append(chosen, sheet)
		}
	}
	if len(chosen) > 1 {
		return nil, nil, fmt.Errorf("it is ambiguous which of the sheets %q is the report: save that one by itself", chosen)
	}
	if len(chosen) == 1 && book.SheetCount > 1 {
		notes = append(notes, fmt.Sprintf("the placements were read from the sheet %q", chosen[0]))
	}
	return table, notes, nil
}

func readSheet(book *excelize.File, sheet string) (table []textfile.Row, err error) {
	rows, err := book.GetRows(sheet)
	for i, cells := range rows {
		for j := range cells {
			// A stored number such as 1.234 is not in doubt, and one more digit shows that.
			if cells[j] = textfile.Trim(cells[j]); isFigure(cells[j]) && textfile.DecimalOf(cells[j]) == 0 && strings.Contains(cells[j], ".") {
				place, _ := excelize.CoordinatesToCellName(j+1, i+1) // the cell exists
				if kind, _ := book.GetCellType(sheet, place); kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber {
					cells[j] += "0"
				}
			}
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 {
			table = append(table, textfile.Row{Line: textfile.Line{Number: i + 1, Text: strings.Join(cells, ", ")}, Cells: slices.Clip(cells)})
		}
	}
	// A table need not start in column A.
	for len(table) > 0 && !slices.ContainsFunc(table, func(row textfile.Row) bool { return row.Cells[0] != "" }) {
		for i := range table {
			table[i].Cells = table[i].Cells[1:]
		}
	}
	return table, err
}
