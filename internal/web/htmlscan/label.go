package htmlscan

import (
	"strings"
	"unicode/utf8"
)

// maxLabel caps a title or an anchor text, in bytes.
const maxLabel = 500

// label collects text, with each run of spaces and control codes as one space.
type label struct {
	// whole is the text while that is one piece which needs no tidying, as most are.
	whole string
	text  []byte
	gap   bool
}

func (l *label) add(text string) {
	if l.whole == "" && len(l.text) == 0 && isTidy(text) {
		l.whole = text
		return
	}
	l.text, l.whole = append(l.text, l.whole...), ""
	for i := 0; i < len(text) && len(l.text) < maxLabel; i++ {
		if text[i] <= ' ' {
			l.gap = len(l.text) > 0
			continue
		}
		if l.gap {
			l.text, l.gap = append(l.text, ' '), false
		}
		l.text = append(l.text, text[i])
	}
}

func isTidy(text string) bool {
	previous := byte(' ')
	for i := range len(text) {
		c := text[i]
		if c < ' ' || c >= utf8.RuneSelf || c == ' ' && previous == ' ' {
			return false
		}
		previous = c
	}
	return previous != ' ' && len(text) <= maxLabel
}

// take returns the text, which may be a part of the page's body, and starts afresh.
func (l *label) take() string {
	text := l.whole
	if len(l.text) > 0 {
		text = strings.ToValidUTF8(string(l.text), "\uFFFD")
	}
	l.whole, l.text, l.gap = "", l.text[:0], false
	return text
}

// tidy returns a copy, which does not keep the page's body alive.
func tidy(text string) string {
	var l label
	l.add(text)
	return strings.Clone(l.take())
}
