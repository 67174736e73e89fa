package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/siterank/siterank/internal/text/textfile"
)

// weightColumn reads the weights of an edge list.
type weightColumn struct {
	at   int
	mark textfile.Decimal
}

func (r *reader) findWeightColumn(table *textfile.Table, l layout) (*weightColumn, error) {
	const sampled = 1000
	w := &weightColumn{at: l.names.find("weight", "weights")}
	switch {
	case r.WeightColumn != "":
		var err error
		if w.at, err = l.names.chosen(r.WeightColumn, len(l.columns)); err != nil {
			return nil, err
		}
	case w.at < 0:
		if w.at = l.spareColumn(); l.names != nil && w.at >= len(l.names) {
			return nil, errors.New("it has no column of weights: add one named weight, or leave out --weighted")
		}
	}
	r.file.WeightColumn = l.names.label(w.at)
	for _, row := range table.Sample(sampled) {
		w.mark = cmp.Or(w.mark, textfile.DecimalOf(row.Cell(w.at)))
	}
	return w, nil
}

// spareColumn is the third, or else the first that is neither an end of the link nor an index.
func (l layout) spareColumn() int {
	const third = 2
	isSpare := func(at int) bool {
		isUnused := at < len(l.columns) && (l.columns[at].shape == empty || l.columns[at].isIndex && at == 0 && len(l.columns) > 3)
		return at != l.from && at != l.to && !isUnused
	}
	if isSpare(third) {
		return third
	}
	at := 0
	for !isSpare(at) {
		at++
	}
	return at
}

func (w *weightColumn) read(row textfile.Row) (float64, error) {
	text := row.Cell(w.at)
	if text == "" {
		return 0, row.Errorf("%q has no weight", row.Excerpt())
	}
	weight, err := parseWeight(text, w.mark)
	if err != nil {
		return 0, row.Errorf("%w", err)
	}
	return weight, nil
}

func parseWeight(text string, mark textfile.Decimal) (float64, error) {
	weight, err := strconv.ParseFloat(text, 64)
	isPlain := err == nil && mark != ',' && !math.IsInf(weight, 0) && !math.IsNaN(weight)
	if !isPlain {
		weight, err = textfile.Number(text, mark)
	}
	if err != nil {
		return 0, fmt.Errorf("the weight %w", err)
	}
	if weight < 0 {
		return 0, fmt.Errorf("the weight %s is negative: use 0 or more", text)
	}
	return weight, nil
}

func isWeight(value float64) bool { return value >= 0 && !math.IsInf(value, 0) }
