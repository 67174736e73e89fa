package placements

import (
	"cmp"
	"io"
	"slices"

	"github.com/siterank/siterank/internal/text/textfile"
)

func (r *reader) readText(file io.Reader) error {
	lines, err := textfile.NewLines(file)
	if err != nil {
		return err
	}
	delimited := textfile.NewTable(lines)
	// A campaign may be named "#1", and its cost must not vanish.
	delimited.IsRow = func(textfile.Line) bool { return true }
	delimited.Delimiter = headerDelimiter(*delimited, r.Options)
	err = r.takeAll(func(yield func(textfile.Row) bool) {
		for row := range delimited.Rows {
			// In a plain list a line is one cell, though an address may hold commas or semicolons.
			isPlainLine := delimited.Delimiter == textfile.Spaces && len(row.Cells) > 1 && !slices.ContainsFunc(row.Cells[1:], isFigure)
			if isPlainLine && !isHeader(row, r.Options) {
				row.Cells = []string{textfile.Trim(row.Text)}
			}
			if !yield(row) {
				return
			}
		}
	})
	if lines.Legacy > 0 {
		r.notef("%s", textfile.LegacyNote(lines.Legacy))
	}
	return cmp.Or(lines.Err(), err)
}

// isHeader is strict, as a title parted at its spaces may well have the words "site" and "cost".
func isHeader(row textfile.Row, o Options) bool { return headerScore(row.Cells, o) == len(row.Cells) }

// headerDelimiter returns the delimiter under which a header shows best. The usual
// guess goes by most lines, and a short report has more titles than rows.
func headerDelimiter(trial textfile.Table, o Options) byte {
	chosen, best := trial.Delimiter, 0
	for _, delimiter := range []byte{trial.Delimiter, '\t', ';', ',', '|'} {
		if delimiter == textfile.Spaces {
			continue
		}
		trial.Delimiter = delimiter
		for _, line := range trial.Peek(mostTitleRows) {
			cells := trial.Split(line).Cells
			if score := headerScore(cells, o); score > best && len(cells) > 1 {
				chosen, best = delimiter, score
			}
		}
	}
	return chosen
}
