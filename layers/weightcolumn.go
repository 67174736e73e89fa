package layers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/siterank/siterank/internal/text/textfile"
)

// weightColumn reads the weights of an edge list.
type weightColumn struct {
	at   int
	mark textfile.Decimal
}

func findWeightColumn(table *textfile.Table, c columns, o ReadOptions) (*weightColumn, error) {
	const third, sampled = 2, 1000
	w := &weightColumn{at: c.find("weight", "weights")}
	switch {
	case o.WeightColumn != "":
		if w.at = c.find(textfile.Key(o.WeightColumn)); w.at < 0 {
			return nil, fmt.Errorf("no column is named %q: the header has %q", o.WeightColumn, c.names)
		}
	case w.at < 0 && c.names == nil:
		w.at = c.to + 1
	case w.at < 0 && len(c.names) > third:
		// If the third column is an end of the link, the one of the first two that is not takes its place.
		isFree := func(column int) bool { return column != c.from && column != c.to }
		candidates := []int{third, 0, 1}
		w.at = candidates[slices.IndexFunc(candidates, isFree)]
		o.notef("the weights are read from the column %q", c.names[w.at])
	case w.at < 0:
		return nil, errors.New("it has no column of weights: add one named weight, or leave out --weighted")
	}
	for _, line := range table.Peek(sampled) {
		w.mark = cmp.Or(w.mark, textfile.DecimalOf(table.Split(line).Cell(w.at)))
	}
	return w, nil
}

func (w *weightColumn) read(row textfile.Row) (float64, error) {
	text := row.Cell(w.at)
	if text == "" {
		return 0, row.Errorf("%q has no weight", row.Excerpt())
	}
	weight, err := strconv.ParseFloat(text, 64)
	isPlain := err == nil && w.mark != ',' && !math.IsInf(weight, 0) && !math.IsNaN(weight)
	if !isPlain {
		weight, err = textfile.Number(text, w.mark)
	}
	if err != nil {
		return 0, row.Errorf("the weight %w", err)
	}
	if weight < 0 {
		return 0, row.Errorf("the weight %s is negative: use 0 or more", text)
	}
	return weight, nil
}
