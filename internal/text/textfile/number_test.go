package textfile

import (
	"strings"
	"testing"
)

func TestNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "0,125": 0.125, "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,50 €": 1234.5, "$1,234,567": 1234567, "1.234.567": 1234567,
		"CHF 1'234.50": 1234.5, "US$.5": 0.5, "-£3": -3, "(4.00)": -4, "1.2E+03": 1200, "1,20,000": 120000, "１２": 12, "1234,567": 1234.567,
	} {
		if got, err := Number(text, 0); err != nil || got != want {
			t.Errorf("%q is %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"1,200": "ambiguous", "€1.200": "ambiguous", "": "not a number", "NaN": "not a number", "12%": "not a number",
		"1.2K": "not a number", "1,2,3": "not a number", "1e999": "not a number", "about 5": "not a number",
	} {
		if got, err := Number(text, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is %v, %v", text, got, err)
		}
	}
	for mark, want := range map[Decimal]float64{'.': 1200, ',': 1.2} {
		if got, err := Number("1,200", mark); err != nil || got != want {
			t.Errorf("1,200 with the mark %c is %v, %v", mark, got, err)
		}
	}
}
