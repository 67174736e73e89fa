package placements

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// decimalMark takes the mark from the figures that prove one.
func decimalMark(table []entry, o Options) (mark textfile.Decimal) {
	if o.DecimalMark != "" {
		return textfile.Decimal(o.DecimalMark[0])
	}
	var fromCounts textfile.Decimal
	mixed := false
	for _, e := range table {
		if own := textfile.DecimalOf(e.cost); own != 0 {
			mark, mixed = own, mixed || mark == own.Other()
		}
		if own := textfile.GroupingOf(e.impressions); own != 0 {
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

func (e entry) read(mark textfile.Decimal) (Row, error) {
	address := addressIn(e.name)
	out := Row{Line: e.line, URL: cmp.Or(address, e.name), IsAddress: address != ""}
	if e.hasTooManyCells {
		return out, e.errorf("it has more cells than the header: put quotes around a number or an address that holds a comma")
	}
	// Google Ads writes "< 10" where it will not tell a small count.
	if text := e.impressions; !isBlank(text) && !strings.HasPrefix(text, "<") {
		count, err := readCount(text)
		if err != nil {
			return out, e.errorf("impressions: %w", err)
		}
		out.Impressions = &count
	}
	if text := e.cost; !isBlank(text) {
		cost, err := textfile.Number(text, mark)
		if _, ambiguous := errors.AsType[*textfile.AmbiguousError](err); ambiguous {
			return out, e.errorf("cost: %w; say which with --decimal-mark", err)
		} else if err != nil {
			return out, e.errorf("cost: %w", err)
		}
		out.Cost = &cost
	}
	return out, nil
}

// readCount allows for the rounding of a spreadsheet's formula, which leaves 1200.0000000000002.
func readCount(text string) (int64, error) {
	value, err := textfile.Number(text, textfile.GroupingOf(text))
	if err != nil {
		return 0, err
	}
	count := math.Round(value)
	if count < 0 || count > 1e18 || math.Abs(value-count) > 1e-9+1e-14*count {
		return 0, fmt.Errorf("%q is not a count", text)
	}
	return int64(count), nil
}
