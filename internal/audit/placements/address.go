package placements

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/web/weburl"
)

func isAddress(cell string) bool {
	if strings.HasPrefix(cell, "/") || weburl.PlainHost(cell) != "" {
		return true
	}
	if !strings.ContainsAny(cell, ".:") || isFigure(cell) {
		return false
	}
	typed, err := weburl.ParseTyped(cell)
	if err != nil || typed.Login != "" {
		return false
	}
	return !typed.Guessed || strings.ContainsAny(weburl.Host(typed.URL), ".:") && !strings.HasSuffix(cell, ".") && !isDateOrTime.MatchString(cell)
}

var (
	// The URL standard reads 20.12.2026 and 12:30 as hosts.
	isDateOrTime = regexp.MustCompile(`^\d+([.:]\d+){1,2}\s*%?$`)
	// remarked is an address with an id or an owner after it, as in "news.example (4711)".
	remarked = regexp.MustCompile(`^(\S+) \([^()]*\)$`)
	appName  = regexp.MustCompile(`(?i)^mobileapp::|^mobile app:|\b(android|ios)\b|^\d{6,}$`)
)

// addressIn returns the address that a cell holds, or "".
func addressIn(cell string) string {
	if match := remarked.FindStringSubmatch(cell); match != nil {
		cell = match[1]
	}
	if !isAddress(cell) {
		return ""
	}
	return cell
}

// pathOf returns all that follows the host of an address as it is written.
func pathOf(address string) string {
	if _, rest, hasScheme := strings.Cut(address, "://"); hasScheme && !strings.HasPrefix(address, "/") {
		address = rest
	}
	if at := strings.IndexAny(address, "/?"); at >= 0 {
		return address[at:]
	}
	return ""
}

// candidate is a column that might hold the placements.
type candidate struct {
	place, tier      int
	addresses, pages int // Pages are addresses with a path.
}

func (c *columns) candidates(table []textfile.Row) (list []candidate) {
	const sampled, unnamedTier = 2000, 99
	step := 1 + len(table)/sampled
	for place, name := range c.names {
		one := candidate{place: place, tier: addressTier(name)}
		if one.tier < 0 && advertisersOwn.MatchString(key(name)) {
			continue
		}
		for i := 0; i < len(table); i += step {
			if address := addressIn(table[i].Cell(place)); address != "" {
				one.addresses++
				one.pages += min(1, max(0, len(pathOf(address))-1))
			}
		}
		if one.tier < 0 {
			one.tier = unnamedTier
		}
		if one.tier != unnamedTier || one.addresses > 0 {
			list = append(list, one)
		}
	}
	return list
}

// chooseAddress goes by what the cells hold, and only then by the columns' names.
// "Placement" is an address on one platform, and a name such as "300x250 ROS" on another.
func (c *columns) chooseAddress(table []textfile.Row, given string) (err error) {
	list := c.candidates(table)
	most := 0
	for _, one := range list {
		most = max(most, one.addresses)
	}
	// Lower is better, and an earlier term outweighs the later ones.
	merits := func(one candidate) []int {
		return []int{oneIf(4*one.addresses < most), oneIf(one.tier >= len(addressNames)), oneIf(one.pages == 0), one.tier}
	}
	slices.SortStableFunc(list, func(a, b candidate) int { return slices.Compare(merits(a), merits(b)) })
	switch {
	case given != "":
		c.url, err = named(c.names, given)
	case len(list) == 0:
		return fmt.Errorf("no column holds the placements' addresses: the header has %q, and --url-column names one", c.names)
	case len(list) > 1 && most > 0 && slices.Equal(merits(list[0]), merits(list[1])) && !haveSameCells(table, list[0].place, list[1].place):
		return ambiguity("the placement's URL", "url-column", c.names, []int{list[0].place, list[1].place})
	default:
		c.url = list[0].place
	}
	for _, one := range list {
		if one.place != c.url && one.tier < len(addressNames) {
			c.others = append(c.others, one.place)
		}
	}
	return err
}

func oneIf(isSo bool) int {
	if isSo {
		return 1
	}
	return 0
}

func haveSameCells(table []textfile.Row, a, b int) bool {
	return !slices.ContainsFunc(table, func(row textfile.Row) bool { return row.Cell(a) != row.Cell(b) })
}

// nameOf returns what a row calls its placement, or "". Google Ads leaves the URL of Gmail blank, and names it beside that.
func (c columns) nameOf(row textfile.Row) string {
	for _, place := range append([]int{c.url}, c.others...) {
		if cell := row.Cell(place); !isBlank(cell) {
			return cell
		}
	}
	return ""
}

// markSites notes the rows that name a whole site. "news.example" does. "news.example/"
// is its home page, unless the report is plainly one of sites.
func (c columns) markSites(rows []Row, table []entry) {
	var further, namedBeside int
	var namesPages bool
	for i, row := range rows {
		path := pathOf(row.URL)
		rows[i].IsSite = row.IsAddress && path == ""
		namesPages = namesPages || row.IsAddress && (len(path) > 1 || row.URL == "/")
		if row.IsAddress && row.URL != rows[0].URL {
			further++
		}
		if table[i].isNamedBeside {
			namedBeside++
		}
	}
	isOfSites := further > 0 || namedBeside > 0 || c.names != nil && addressTier(c.names[c.url]) == len(addressNames)-1
	for i := 0; i < len(rows) && isOfSites && !namesPages; i++ {
		rows[i].IsSite = rows[i].IsAddress
	}
}

// NamesAnApp reports a name, not an address, by which a platform lists an app.
func (r Row) NamesAnApp() bool { return !r.IsAddress && appName.MatchString(r.URL) }
