package placements

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/siterank/siterank/internal/text/textfile"
)

var (
	// notCurrency is all of a cost that is not its currency.
	notCurrency = regexp.MustCompile(`\d[eE][-+]?\d+|[\p{Nd}\p{Zs}\s.,，．'’()+−-]`)
	// A sign such as $ stands for many currencies, and stays as it is.
	currencyCodes = map[string]string{"€": "EUR", "£": "GBP", "円": "JPY", "US$": "USD", "R$": "BRL", "zł": "PLN", "Kč": "CZK", "₹": "INR"}
)

func currencyCode(text string) string {
	text = strings.TrimSuffix(norm.NFKC.String(text), ".")
	return cmp.Or(currencyCodes[text], strings.ToUpper(text))
}

// signOf returns the currency that a cost names itself, or "".
func signOf(cost string) string {
	sign := strings.Trim(cost, "0123456789.,")
	if sign != "" && sign != "$" {
		sign = notCurrency.ReplaceAllString(cost, "")
	}
	return currencyCode(sign)
}

// currencyColumn returns the place of the column that names the currency of the cost, or -1.
// A cost such as "Media Cost (USD)" has been converted, and goes by no column.
func (c columns) currencyColumn() int {
	own := unitOf(textfile.Row{Cells: c.names}.Cell(c.cost))
	if own != "" && !strings.Contains(own, " ") {
		return -1
	}
	isPartners := func(name string) bool { return strings.HasPrefix(strings.ToLower(name), "partner") }
	places := matching(c.names, currencyName)
	at := slices.IndexFunc(places, func(place int) bool { return isPartners(c.names[place]) == isPartners(own) })
	if at < 0 {
		return -1
	}
	return places[at]
}

// currency returns that of all the costs. It refuses costs that cannot be added up.
func (c columns) currency(table []entry) (string, error) {
	var byColumn, bySign string
	for _, e := range table {
		cost := e.cost
		if !strings.ContainsAny(cost, "123456789") {
			continue
		}
		declared, sign := currencyCode(e.currency), signOf(cost)
		if isBlank(declared) {
			declared = byColumn
		}
		byColumn, bySign = cmp.Or(byColumn, declared), cmp.Or(bySign, sign)
		first, other := byColumn, declared
		if first == other {
			first, other = bySign, cmp.Or(sign, bySign)
		}
		if first != other {
			return "", e.errorf("the cost %q is in %s, and those above are in %s: currencies cannot be added up, "+
				"so export a report for each", cost, other, first)
		}
	}
	inHeader := unitOf(textfile.Row{Cells: c.names}.Cell(c.cost))
	if strings.Contains(inHeader, " ") {
		inHeader = ""
	}
	return cmp.Or(byColumn, currencyCode(inHeader), bySign), nil
}
