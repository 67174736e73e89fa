package htmlscan

import "strings"

// tokenizer splits HTML as the standard does, into pieces of the page itself.
// x/net/html copies every byte twice and would take most of a crawl's processor
// time; the tests hold the two equal.
type tokenizer struct {
	rest  string
	token Token
	raw   string // the open element whose content is not markup
}

func newTokenizer(page string) *tokenizer { return &tokenizer{rest: page} }

func (z *tokenizer) leaveRawText() { z.raw = "" }

const (
	space = 1 << iota
	endsName
	endsAttribute
	upper
)

var class = func() (table [256]uint8) {
	for _, c := range " \t\n\f\r" {
		table[c] = space | endsName | endsAttribute
	}
	table['/'], table['>'], table['='] = endsName|endsAttribute, endsName|endsAttribute, endsAttribute
	for c := 'A'; c <= 'Z'; c++ {
		table[c] = upper
	}
	return table
}()

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }

func (z *tokenizer) next() *Token {
	t := &z.token
	t.Kind, t.Name, t.Attributes, t.SelfClosing = Text, z.raw, t.Attributes[:0], false
	if z.raw != "" {
		end := rawTextEnd(z.rest, z.raw)
		if t.Raw, z.rest, z.raw = z.rest[:end], z.rest[end:], ""; end > 0 {
			return t
		}
		t.Name = ""
	}
	for {
		s := z.rest
		if end := textEnd(s); end > 0 {
			t.Raw, z.rest = s[:end], s[end:]
			return t
		}
		switch {
		case s == "":
			t.Kind = End
			return t
		case isLetter(s[1]):
			return z.tag(StartTag, s[1:])
		case s[1] == '/' && isLetter(s[2]):
			return z.tag(EndTag, s[2:])
		case strings.HasPrefix(s, "<!--"):
			z.rest = afterComment(s[len("<!--"):])
		default:
			_, z.rest, _ = strings.Cut(s, ">")
		}
	}
}

// textEnd returns where the next markup starts.
func textEnd(s string) int {
	for i := 0; i < len(s); i++ {
		if s[i] != '<' {
			skip := strings.IndexByte(s[i:], '<')
			if skip < 0 {
				break
			}
			i += skip
		}
		if i+1 < len(s) && (isLetter(s[i+1]) || s[i+1] == '!' || s[i+1] == '?' || s[i+1] == '/' && i+2 < len(s)) {
			return i
		}
	}
	return len(s)
}

func afterComment(s string) string {
	if strings.HasPrefix(s, ">") || strings.HasPrefix(s, "->") {
		return s[strings.IndexByte(s, '>')+1:]
	}
	for from := 0; ; from++ {
		skip := strings.IndexByte(s[from:], '>')
		if skip < 0 {
			return ""
		}
		if from += skip; strings.HasSuffix(s[:from], "--") || strings.HasSuffix(s[:from], "--!") {
			return s[from+1:]
		}
	}
}

// name reads from s[start], which belongs to the name whatever it is, up to a byte of the given class.
func name(s string, start int, ends uint8) (lower string, end int) {
	seen := class[s[start]]
	for end = start + 1; end < len(s) && class[s[end]]&ends == 0; end++ {
		seen |= class[s[end]]
	}
	if seen&upper == 0 {
		return s[start:end], end
	}
	letters := []byte(s[start:end])
	for i, c := range letters {
		if class[c]&upper != 0 {
			letters[i] |= 0x20
		}
	}
	return string(letters), end
}

func skipSpace(s string, i int) int {
	for i < len(s) && class[s[i]]&space != 0 {
		i++
	}
	return i
}

func (z *tokenizer) tag(kind Kind, s string) *Token {
	t := &z.token
	var i int
	t.Name, i = name(s, 0, endsName)
	for slash := -2; i < len(s); {
		switch c := s[i]; {
		case c == '>':
			t.Kind, t.SelfClosing, z.rest = kind, slash == i-1, s[i+1:]
			if kind == StartTag && holdsRawText(t.Name) {
				z.raw = t.Name
			}
			return t
		case c == '/':
			slash, i = i, i+1
		case class[c]&space != 0:
			i++
		default:
			var a Attribute
			a.Name, i = name(s, i, endsAttribute)
			if i = skipSpace(s, i); i < len(s) && s[i] == '=' {
				a.Raw, i = value(s, skipSpace(s, i+1))
			}
			t.Attributes = append(t.Attributes, a)
		}
	}
	t.Kind, z.rest = End, "" // a tag that never closes is no tag
	return t
}

func value(s string, start int) (text string, end int) {
	if start < len(s) && (s[start] == '"' || s[start] == '\'') {
		length := strings.IndexByte(s[start+1:], s[start])
		if length < 0 {
			return "", len(s)
		}
		return s[start+1 : start+1+length], start + length + 2
	}
	for end = start; end < len(s) && s[end] != '>' && class[s[end]]&space == 0; {
		end++
	}
	return s[start:end], end
}
