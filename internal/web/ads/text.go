package ads

import "regexp"

// comments takes only what stands at the start of a line or statement, where it cannot be
// part of a URL or a string. "<!--" is left: old scripts open with it, and run.
var comments = regexp.MustCompile(`(?m)(?:^|[;{}] )[ \t]*(?://.*$|/\*(?s:.*?)\*/)`)

func withoutComments(script string) string { return comments.ReplaceAllString(script, "") }

// countWords takes two Chinese or Japanese characters for a word.
func countWords(text string) int {
	halves, inWord := 0, false
	for i := range len(text) {
		switch c := text[i]; {
		case c <= ' ':
			inWord = false
		case !inWord:
			halves, inWord = halves+2, true
		case c >= 0xe3 && c <= 0xe9:
			halves++
		}
	}
	return halves / 2
}
