package ads

import (
	"regexp"
	"unicode"
	"unicode/utf8"
)

// comments takes only what stands at the start of a line or statement, where it cannot be
// part of a URL or a string. "<!--" is left: old scripts open with it, and run.
var comments = regexp.MustCompile(`(?m)(?:^|[;{}] )[ \t]*(?://.*$|/\*(?s:.*?)\*/)`)

func withoutComments(script string) string { return comments.ReplaceAllString(script, "") }

// wordCount counts the words of a text in any script, in twelfths. Where a script
// has no spaces, a word is two Chinese or Japanese characters, or four of Thai and its neighbours.
type wordCount int

const wholeWord = 12

func (w wordCount) words() int { return int(w) / wholeWord }

func countWords(text string) (count wordCount) {
	inWord := false
	for _, r := range text {
		switch {
		case r <= ' ':
			inWord = false
		case r < utf8.RuneSelf && inWord:
		case r >= utf8.RuneSelf && (unicode.IsSpace(r) || r == '\u200b'):
			inWord = false
		case r >= '\u0e00' && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Yi):
			count, inWord = count+wholeWord/2, false
		case r >= '\u0e00' && unicode.In(r, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Tibetan):
			count, inWord = count+wholeWord/4, true
		case !inWord:
			count, inWord = count+wholeWord, true
		}
	}
	return count
}
