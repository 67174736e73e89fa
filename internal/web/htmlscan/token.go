package htmlscan

import (
	"strings"

	"golang.org/x/net/html"
)

// Kind tells tokens apart. Comments and doctypes are passed over.
type Kind int

// The kinds of token.
const (
	End Kind = iota
	StartTag
	EndTag
	Text
)

// Token is a tag or a run of text. It is valid until the next one is read.
type Token struct {
	Kind Kind
	// Name is a tag's name in lower case. For text, it is the element that
	// makes it raw, such as "script" or "title", or else empty.
	Name        string
	SelfClosing bool
	Attributes  []Attribute
	// Raw is the text as written.
	Raw string
}

// Attribute has a name in lower case and a value as written.
type Attribute struct{ Name, Raw string }

// Value returns the value with its character references decoded.
func (a Attribute) Value() string {
	if !strings.Contains(a.Raw, "&") {
		return a.Raw
	}
	// In an attribute "&copy=1" is no reference: one without its semicolon must end the word.
	parts := strings.Split(a.Raw, "&")
	for i, part := range parts[1:] {
		word := len(part) - len(strings.TrimLeftFunc(part, isAlphanumeric))
		if strings.HasPrefix(part[word:], ";") {
			word++
		}
		decoded := html.UnescapeString("&" + part[:word])
		whole := decoded == ";" || !strings.HasSuffix(decoded, ";") && !strings.ContainsFunc(decoded[1:], isAlphanumeric)
		switch {
		case strings.HasPrefix(part, "#"):
			parts[i+1] = html.UnescapeString("&" + part)
		case whole && (strings.HasSuffix(part[:word], ";") || !strings.HasPrefix(part[word:], "=")):
			parts[i+1] = decoded + part[word:]
		default:
			parts[i+1] = "&" + part
		}
	}
	return strings.Join(parts, "")
}

func isAlphanumeric(r rune) bool { return r < 0x80 && isLetter(byte(r)) || r >= '0' && r <= '9' }

// Lookup returns the value of the first attribute with the name.
func (t *Token) Lookup(name string) (value string, found bool) {
	for _, attribute := range t.Attributes {
		if attribute.Name == name {
			return attribute.Value(), true
		}
	}
	return "", false
}

// Get is Lookup, with an empty value for a missing attribute.
func (t *Token) Get(name string) string {
	value, _ := t.Lookup(name)
	return value
}

// Content returns text with its character references decoded.
func (t *Token) Content() string {
	if !strings.Contains(t.Raw, "&") {
		return t.Raw
	}
	return html.UnescapeString(t.Raw)
}
