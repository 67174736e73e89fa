package weburl

import (
	"strconv"
	"strings"
)

// normalizeEscapes applies [NormalizeEscapes] to the path alone. Servers read
// queries in ways of their own, so those stay as written.
func normalizeEscapes(url string) string {
	if !strings.Contains(url, "%") {
		return url
	}
	path, _, _ := strings.Cut(url, "?")
	return NormalizeEscapes(path) + url[len(path):]
}

// NormalizeEscapes decodes the escapes that RFC 3986 calls needless, and writes
// the others in upper case.
func NormalizeEscapes(text string) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(text, "%")
		if out.WriteString(before); !found {
			return out.String()
		}
		code, err := strconv.ParseUint(after[:min(2, len(after))], 16, 8)
		if err != nil || len(after) < 2 {
			// Decoding what follows a stray % could make a new escape of it.
			return out.String() + "%" + after
		}
		if c := byte(code); isUnreserved(c) {
			out.WriteByte(c)
		} else {
			out.WriteString("%" + strings.ToUpper(after[:2]))
		}
		text = after[2:]
	}
}

func isUnreserved(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || strings.IndexByte("-._~", c) >= 0
}
