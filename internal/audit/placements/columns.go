package placements

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// columns are places in a row; -1 is none.
type columns struct {
	url, impressions, cost int
	names                  []string // nil without a header
}

// kind is how one column is recognised: by the first of its patterns that any name matches.
type kind struct {
	what, flag string
	patterns   []*regexp.Regexp
	// hint matches names that might be meant, but need the user's word.
	hint *regexp.Regexp
}

var (
	urlKind = kind{"the placement's URL", "url-column", []*regexp.Regexp{
		regexp.MustCompile(`^(placement|page|site|website|app|publisher|full|content|platzierungs?)?urls?$`),
		regexp.MustCompile(`^(placements?(detail|group)?|pages?|address|platzierung|seite|emplacement)$`),
		regexp.MustCompile(`^((site|app|publisher)?domain|site|website|sitename)$`),
	}, regexp.MustCompile(`^$`)}
	impressionsKind = kind{"impressions", "impressions-column", []*regexp.Regexp{
		regexp.MustCompile(`^(total)?(impr|imps?|impressions?|impressionen|impresiones|impressioni)$`),
	}, regexp.MustCompile(`impr|imps|^views$`)}
	costKind = kind{"cost", "cost-column", []*regexp.Regexp{
		regexp.MustCompile(`^(total|media|totalmedia)?(costs?|spend|spent|amountspent|kosten|coût|coste?|costo)(usd|eur|gbp|chf|cad|aud|jpy|€|£)?$`),
	}, regexp.MustCompile(`^(revenue.*|.*(cost|spend|spent)(|in.*|micros|cpm|cents))$`)}

	// Any other bracket, such as (micros) or (000s), changes what the figures mean.
	unit = regexp.MustCompile(`\s*(\(|\[|\bin )([A-Z]{3}|\p{Sc}|[Aa]dv[\w ]* [Cc]urrency)[)\]]?\s*$`)
)

var errAmbiguous = errors.New("it is ambiguous")

// key drops a unit, as in "Cost (USD)". A rate such as "Impr. (Top) %" keeps its own name.
func key(name string) string {
	if strings.Contains(name, "%") {
		return "rate"
	}
	if !strings.Contains(name, "CP") { // CPM and CPC are no currencies
		name = unit.ReplaceAllString(name, "")
	}
	return textfile.Key(name)
}

func matching(names []string, pattern *regexp.Regexp) (places []int, quoted string) {
	for place, name := range names {
		if key(name) != "" && pattern.MatchString(key(name)) {
			places, quoted = append(places, place), quoted+fmt.Sprintf(", %q", name)
		}
	}
	return places, strings.TrimPrefix(quoted, ", ")
}

func (k kind) find(names []string, given string) (int, error) {
	if given == "none" {
		return -1, nil
	} else if given != "" {
		if place := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, given) }); place >= 0 {
			return place, nil
		}
		return -1, fmt.Errorf("no column is named %q: the header has %q", given, names)
	}
	for _, pattern := range append(slices.Clone(k.patterns), k.hint) {
		if places, quoted := matching(names, pattern); len(places) == 1 && pattern != k.hint {
			return places[0], nil
		} else if len(places) > 0 {
			return -1, fmt.Errorf("%w which column holds %s (%s): name it, or none, with --%s", errAmbiguous, k.what, quoted, k.flag)
		}
	}
	return -1, nil
}

// headerScore counts the kinds of column that a row names. A title such as
// "Report for, URL" names fewer than the header does.
func headerScore(row textfile.Row, o Options) (score int) {
	if place, err := urlKind.find(row.Cells, o.URLColumn); place < 0 && !errors.Is(err, errAmbiguous) || slices.ContainsFunc(row.Cells, isAddress) {
		return 0
	}
	for _, k := range []kind{impressionsKind, costKind} {
		if place, err := k.find(row.Cells, ""); place >= 0 || err != nil {
			score++
		}
	}
	return score + 1
}

// findColumns returns the rows below the header.
func findColumns(table []textfile.Row, o Options) (columns, []textfile.Row, error) {
	const mostTitleRows = 30
	header, best := -1, 0
	for i, row := range table[:min(len(table), mostTitleRows)] {
		if score := headerScore(row, o); score > best {
			header, best = i, score
		}
	}
	if header < 0 {
		return withoutHeader(table, o)
	}
	names := table[header].Cells
	url, urlErr := urlKind.find(names, o.URLColumn)
	impressions, impressionsErr := impressionsKind.find(names, o.ImpressionsColumn)
	cost, costErr := costKind.find(names, o.CostColumn)
	if err := cmp.Or(urlErr, impressionsErr, costErr); err != nil {
		return columns{}, nil, table[header].Errorf("%w", err)
	}
	if len(names) == 1 {
		asWholeLines(table)
	}
	return columns{url, impressions, cost, names}, table[header+1:], nil
}

// withoutHeader takes a plain list of addresses.
func withoutHeader(table []textfile.Row, o Options) (columns, []textfile.Row, error) {
	if o.URLColumn != "" {
		return columns{}, nil, fmt.Errorf("no column is named %q", o.URLColumn)
	}
	// Where some addresses stand alone, a comma in another is part of it.
	isList := slices.ContainsFunc(table, func(row textfile.Row) bool { return len(row.Cells) == 1 && isAddress(row.Cells[0]) })
	for _, row := range table {
		if (!isList || strings.ContainsAny(row.Text, " \t")) && slices.ContainsFunc(row.Cells[1:], func(cell string) bool { return isFigure(cell) || isAddress(cell) }) {
			return columns{}, nil, row.Errorf("it is ambiguous what the columns hold: add a header such as URL, Impressions, Cost, or name one with --url-column")
		}
	}
	asWholeLines(table)
	if len(table) > 0 && !slices.ContainsFunc(table, func(row textfile.Row) bool { return isAddress(row.Cells[0]) }) {
		return columns{}, nil, errors.New("it holds no URL: give a URL a line, or a report with a column such as Placement URL")
	}
	return columns{url: 0, impressions: -1, cost: -1}, table, nil
}

// asWholeLines joins the addresses that were parted at their own commas.
func asWholeLines(table []textfile.Row) {
	for i, row := range table {
		if line := textfile.Trim(row.Text); len(row.Cells) > 1 && isAddress(row.Cells[0]) && !strings.ContainsAny(line, " \t") {
			table[i].Cells = []string{line}
		}
	}
}
