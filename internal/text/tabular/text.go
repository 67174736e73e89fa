package tabular

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// Plain makes text safe for a terminal: control codes, and the marks that
// reverse the order of a line, become visible replacements.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || r == '\r':
			return ' '
		case steers(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func steers(r rune) bool {
	return unicode.IsControl(r) || r > 0x2029 && r <= 0x202e || r >= 0x2066 && r <= 0x2069
}

// Inert makes a cell safe for a spreadsheet, by the apostrophe that marks text.
func Inert(cell string) string {
	cell = Plain(cell)
	if start := strings.TrimLeft(cell, " "); start == "" || !strings.ContainsRune("=+-@", rune(start[0])) {
		return cell
	}
	if _, err := strconv.ParseFloat(cell, 64); err == nil {
		return cell
	}
	return "'" + cell
}

// Guarded is [Inert] for a name that [Unguarded] must give back. It keeps tabs and line ends, for the caller to quote.
func Guarded(name string) string {
	isFormula := Inert(name) != Plain(name)
	if isFormula || Unguarded(name) != name {
		return "'" + Multiline(name)
	}
	return Multiline(name)
}

// Unguarded takes off the apostrophe that [Inert] or [Guarded] has put before a cell.
func Unguarded(cell string) string {
	if strings.HasPrefix(cell, "'") && strings.IndexAny(strings.TrimLeft(cell, "' "), "=+-@") == 0 {
		return cell[1:]
	}
	return cell
}

// Multiline is [Plain], but leaves tabs and line ends as they are.
func Multiline(text string) string {
	return strings.Map(func(r rune) rune {
		if steers(r) && r != '\t' && r != '\n' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// WriteJSON writes indented JSON in which every control code is escaped.
func WriteJSON[T any](w io.Writer, value T) error {
	var compact, buffer bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	// Indent makes its room at once. The encoder's own indenting would copy a long result many times.
	if err := json.Indent(&buffer, compact.Bytes(), "", "  "); err != nil {
		return err
	}
	// The encoder escapes only the codes below the space.
	for rest := buffer.Bytes(); ; {
		at := bytes.IndexFunc(rest, func(r rune) bool { return r > '~' && steers(r) })
		if at < 0 {
			_, err := w.Write(rest)
			return err
		}
		code := bytes.Runes(rest[at:min(at+3, len(rest))])[0]
		if _, err := fmt.Fprintf(w, `%s\u%04x`, rest[:at], code); err != nil {
			return err
		}
		rest = rest[at+len(string(code)):]
	}
}
