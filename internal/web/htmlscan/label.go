package htmlscan

import (
	"strings"
	"unicode/utf8"
)

// maxLabel caps a title or an anchor text, in bytes.
const maxLabel = 500

// label collects text, with each run of spaces and control codes as one space.
type label struct {
	text []byte
	gap  bool
}

func (l *label) add(text string) {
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

// take returns a copy, which does not keep the page's body alive, and starts afresh.
func (l *label) take() string {
	text := string(l.text)
	l.text, l.gap = l.text[:0], false
	if !utf8.ValidString(text) {
		return strings.ToValidUTF8(text, "\uFFFD")
	}
	return text
}

func tidy(text string) string {
	var l label
	l.add(text)
	return l.take()
}
