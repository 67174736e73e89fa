package placements

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

const totalWords = `(grand |sub-?)?totals?|totaal|totale|totales|totais|totaux|total général|total general|total geral|totale complessivo|` +
	`summe|gesamt(summe|ergebnis)?|insgesamt|sum|合計|総計|小計`

var (
	// A plain label is a total's whatever its figures are, as Google Ads also totals what the report does not list.
	plainTotal = regexp.MustCompile(`(?i)^(` + totalWords + `)[\s\p{Zs}]*($|[:：(（]|[-–—]\s)`)
	// "Total Battle" is a game, and "Total placements" is not. Only their figures tell.
	mayBeTotal = regexp.MustCompile(`(?i)(^|[\s\p{Zs}])(` + totalWords + `)($|[\s\p{Zs}:])`)
	blank      = regexp.MustCompile(`(?i)^(|-+|–|—|n/?a)$`)
)

func isBlank(cell string) bool { return len(cell) <= 4 && blank.MatchString(cell) }

// sums are the figures of some placements.
type sums struct {
	rows              int
	impressions, cost float64
}

func (s *sums) add(row Row) {
	s.rows++
	s.impressions += float64(*cmp.Or(row.Impressions, new(int64)))
	s.cost += *cmp.Or(row.Cost, new(0.0))
}

// slack is what rounding each row to a cent may add up to.
func (s sums) slack() float64 { return 0.005*float64(s.rows+1) + 1e-9 }

func (s sums) match(row Row) bool {
	sameCount := row.Impressions == nil || float64(*row.Impressions) == s.impressions
	sameCost := row.Cost == nil || math.Abs(*row.Cost-s.cost) <= s.slack()
	return s.rows > 0 && sameCount && sameCost
}

// isPlainTotal goes by the label alone.
func (c columns) isPlainTotal(row textfile.Row) bool {
	name := c.nameOf(row)
	if name == "" {
		return slices.ContainsFunc(row.Cells, plainTotal.MatchString)
	}
	return !strings.HasPrefix(name, "http") && plainTotal.MatchString(name) && addressIn(name) == ""
}

// splitTotals takes out the totals. A row that has no name, or only might be
// a total, is one if its figures are the sum of all the others, or of those since the last total.
func splitTotals(rows []Row, table []entry) (placed, totals []Row, cells []entry) {
	placed, cells = rows[:0], table[:0] // A million rows are not copied.
	isDoubtful := func(row Row) bool { return !row.IsAddress && (row.URL == "" || mayBeTotal.MatchString(row.URL)) }
	var certain, above, sinceLast sums
	for i, row := range rows {
		if !isDoubtful(row) && !table[i].isPlainTotal {
			certain.add(row)
		}
	}
	for i, row := range rows {
		if table[i].isPlainTotal || isDoubtful(row) && (sinceLast.match(row) || above.match(row) || certain.match(row)) {
			totals, sinceLast = append(totals, row), sums{}
			continue
		}
		above.add(row)
		sinceLast.add(row)
		placed, cells = append(placed, row), append(cells, table[i])
	}
	return placed, totals, cells
}

// compareWithTotals notes a report whose rows do not come to its own total, as when a platform leaves out small placements.
func (r *Report) compareWithTotals() {
	var listed, totalled sums
	for _, row := range r.Rows {
		listed.add(row)
	}
	var largest *Row
	for i, total := range r.Totals {
		totalled.add(total)
		if total.Cost != nil && (largest == nil || *total.Cost > *largest.Cost) {
			largest = &r.Totals[i]
		}
	}
	areSubtotals := math.Abs(totalled.cost-listed.cost) <= listed.slack()
	if largest != nil && math.Abs(*largest.Cost-listed.cost) > listed.slack() && !areSubtotals {
		r.notef("the placements cost %.2f, and the total in line %d is %.2f: only the placements are audited", listed.cost, largest.Line, *largest.Cost)
	}
}
