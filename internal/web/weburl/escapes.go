package weburl

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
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

// EncodeQuery escapes a reference's query in its page's legacy encoding, as browsers do.
func EncodeQuery(ref string, e encoding.Encoding) string {
	ref, _, _ = strings.Cut(ref, "#")
	path, query, hasQuery := strings.Cut(ref, "?")
	if !hasQuery {
		return ref
	}
	out := []byte(path + "?")
	for _, r := range query {
		if r < 0x80 {
			out = append(out, byte(r))
		} else if encoded, err := e.NewEncoder().String(string(r)); err != nil {
			out = fmt.Appendf(out, "%%26%%23%d%%3B", r)
		} else {
			for _, c := range []byte(encoded) {
				if c < 0x80 { // the second byte of a Shift_JIS pair, say
					out = append(out, c)
				} else {
					out = fmt.Appendf(out, "%%%02X", c)
				}
			}
		}
	}
	return string(out)
}

func isUnreserved(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || strings.IndexByte("-._~", c) >= 0
}

// EscapeInvalid escapes a reference byte by byte if it is not UTF-8, as browsers do with a Location header.
func EscapeInvalid(ref string) string {
	if utf8.ValidString(ref) {
		return ref
	}
	var escaped []byte
	for _, c := range []byte(ref) {
		if c < utf8.RuneSelf {
			escaped = append(escaped, c)
		} else {
			escaped = fmt.Appendf(escaped, "%%%02X", c)
		}
	}
	return string(escaped)
}
