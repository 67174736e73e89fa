package textfile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Decimal is the mark before a fraction: '.', ',' or 0 where it is not known.
type Decimal byte

var (
	// figure finds a number between currency signs or codes, and its exponent.
	figure = regexp.MustCompile(`^(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Rs\.?|Fr\.?)?([-+−]?)\p{Sc}?([\d.,]*\d[.,]?)([eE][-+]?\d+)?` +
		`(?:\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Ft|円)?$`)
	grouped = regexp.MustCompile(`^\d{1,3}([.,]\d{2,3})*[.,]\d{3}$`)
)

// isPlain spots digits with marks between them, as most numbers are written. They need no regular expression.
func isPlain(text string) bool {
	for i := range len(text) {
		isMark := text[i] == '.' || text[i] == ','
		if isMark && i == len(text)-1 || !isMark && (text[i] < '0' || text[i] > '9') {
			return false
		}
	}
	return text != ""
}

// isUndecided spots a number such as 1,200: a thousand and more, or little more than one.
func isUndecided(digits string) bool {
	at := strings.IndexAny(digits, ".,")
	return at >= 1 && at <= 3 && len(digits) == at+4 && digits[0] != '0' && !strings.ContainsAny(digits[at+1:], ".,")
}

var withoutMarks = strings.NewReplacer(".", "", ",", "")

func splitNumber(text string) (sign, digits, exponent string, ok bool) {
	if bare := strings.TrimPrefix(text, "$"); isPlain(bare) {
		return "", bare, "", true
	}
	text = strings.Map(func(r rune) rune {
		switch {
		case IsSpace(r) || r == '\'' || r == '’':
			return -1
		case r >= '，' && r <= '９': // full-width digits and marks
			return r - '０' + '0'
		}
		return r
	}, text)
	if inner, found := strings.CutPrefix(text, "("); found && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSuffix(inner, ")")
	}
	text, negative := strings.CutPrefix(text, "-")
	parts := figure.FindStringSubmatch(text)
	if parts == nil {
		return "", "", "", false
	}
	if negative || parts[1] == "-" || parts[1] == "−" {
		sign = "-"
	}
	return sign, parts[2], parts[3], true
}

// DecimalOf returns the mark that a number proves its file to use, if it proves any.
func DecimalOf(text string) Decimal {
	_, digits, exponent, _ := splitNumber(text)
	last := strings.LastIndexFunc(digits, unicode.IsPunct)
	switch {
	case last < 0 || isUndecided(digits) && exponent == "":
		return 0
	case strings.Count(digits, digits[last:last+1]) > 1:
		return Decimal(digits[last]).Other()
	}
	return Decimal(digits[last])
}

// Other returns the mark that groups thousands where d marks fractions.
func (d Decimal) Other() Decimal {
	if d == '.' {
		return ','
	}
	return '.'
}

// GroupingOf returns the mark that a count implies for fractions: 1,200 things are no fraction.
func GroupingOf(count string) Decimal {
	if _, digits, exponent, _ := splitNumber(count); isUndecided(digits) && exponent == "" {
		return Decimal(digits[len(digits)-4]).Other()
	}
	return DecimalOf(count)
}

// AmbiguousError is a number that reads two ways.
type AmbiguousError struct{ Text string }

func (e *AmbiguousError) Error() string {
	return fmt.Sprintf("%q is ambiguous: its mark could group thousands or start a fraction", e.Text)
}

// Number reads a number as people and spreadsheets write it, with a currency
// sign and grouped thousands. It never guesses the mark.
func Number(text string, mark Decimal) (float64, error) {
	sign, digits, exponent, ok := splitNumber(text)
	if own := DecimalOf(text); own != 0 {
		mark = own
	} else if mark == 0 && isUndecided(digits) {
		return 0, &AmbiguousError{text}
	}
	whole, fraction, _ := strings.Cut(digits, string(rune(mark)))
	if strings.ContainsAny(whole, ".,") && !grouped.MatchString(whole) {
		ok = false
	}
	value, err := strconv.ParseFloat(sign+withoutMarks.Replace(whole)+"."+fraction+exponent, 64)
	if !ok || err != nil || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return value, nil
}
