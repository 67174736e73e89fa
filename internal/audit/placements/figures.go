package placements

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/siterank/siterank/internal/text/textfile"
)

// checkCurrency refuses costs that cannot be added up.
func (c columns) checkCurrency(table []textfile.Row) error {
	named := slices.IndexFunc(c.names, func(name string) bool { return strings.HasPrefix(key(name), "currency") })
	var first string
	for _, row := range table {
		cost := row.Cell(c.cost)
		currency := cmp.Or(row.Cell(named), strings.Map(func(r rune) rune {
			if unicode.Is(unicode.Sc, r) || unicode.IsUpper(r) && r != 'E' {
				return r
			}
			return -1
		}, cost))
		if !isFigure(cost) || currency == "" {
			continue
		} else if first = cmp.Or(first, currency); currency != first {
			return row.Errorf("the cost %q is in another currency than those above: keep one currency to a report", cost)
		}
	}
	return nil
}

// decimalMark takes the mark from the figures that prove one.
func (c columns) decimalMark(table []textfile.Row, o Options) (mark textfile.Decimal) {
	if o.DecimalMark != "" {
		return textfile.Decimal(o.DecimalMark[0])
	}
	var fromCounts textfile.Decimal
	mixed := false
	for _, row := range table {
		if own := textfile.DecimalOf(row.Cell(c.cost)); own != 0 {
			mark, mixed = own, mixed || mark == own.Other()
		}
		if own := textfile.GroupingOf(row.Cell(c.impressions)); own != 0 {
			fromCounts = own
		}
	}
	if mixed { // then it proves nothing about the doubtful figures
		return 0
	} else if mark == 0 {
		return fromCounts
	}
	return mark
}

func (c columns) read(row textfile.Row, mark textfile.Decimal) (Row, error) {
	out := Row{Line: row.Number, URL: row.Cell(c.url), IsAddress: isAddress(row.Cell(c.url))}
	if len(row.Cells) > len(c.names) && c.names != nil {
		return out, row.Errorf("it has more cells than the header: put quotes around a number or an address that holds a comma")
	}
	if text := row.Cell(c.impressions); !blank.MatchString(text) {
		count, err := textfile.Number(text, textfile.GroupingOf(text))
		if err == nil && (count < 0 || count != math.Trunc(count) || count > 1e18) {
			err = fmt.Errorf("%q is not a count", text)
		}
		if err != nil {
			return out, row.Errorf("impressions: %w", err)
		}
		out.Impressions = new(int64(count))
	}
	if text := row.Cell(c.cost); !blank.MatchString(text) {
		cost, err := textfile.Number(text, mark)
		if _, ambiguous := errors.AsType[*textfile.AmbiguousError](err); ambiguous {
			return out, row.Errorf("cost: %w; say which with --decimal-mark", err)
		} else if err != nil {
			return out, row.Errorf("cost: %w", err)
		}
		out.Cost = &cost
	}
	return out, nil
}
