package htmlscan

import (
	"regexp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode returns a page in UTF-8, and the encoding that a browser would use for
// the queries in its links, or nil for UTF-8. It takes over the body.
func Decode(body []byte, contentType string) (html string, queries encoding.Encoding) {
	html = unsafe.String(unsafe.SliceData(body), len(body)) // pages are large, and most need no copy
	name := EncodingOf(html, contentType)
	if name != "utf-8" {
		queries, _ = htmlindex.Get(name) // the name came from the index
		if isWide := strings.HasPrefix(name, "utf-16"); isWide || name == "iso-2022-jp" || !isASCII(html) {
			html = toUTF8(body, queries)
			if isWide {
				queries = nil
			}
		}
	}
	return strings.TrimPrefix(html, "\ufeff"), queries
}

// toUTF8 makes room for the whole text at once, as growing it would hold a large page several times over.
func toUTF8(body []byte, from encoding.Encoding) string {
	size := len(body) + len(body)/16
	for _, c := range body {
		size += int(c >> 7) // Most characters outside ASCII take one byte more.
	}
	text, _, _ := transform.Append(from.NewDecoder(), make([]byte, 0, size), body) // Decoders replace what they cannot read.
	return unsafe.String(unsafe.SliceData(text), len(text))
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

var (
	charsetParameter = regexp.MustCompile(`(?i)charset\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s;"'][^\s;]*))`)
	xmlDeclaration   = regexp.MustCompile(`^<\?xml[^>]*encoding\s*=\s*["']([^"']*)`)
)

// EncodingOf names a page's encoding in HTML's order: byte order mark, header,
// meta tag. Without any, it is UTF-8 if the bytes allow, and else Windows-1252.
func EncodingOf(page, contentType string) string {
	for mark, name := range map[string]string{"\xef\xbb\xbf": "utf-8", "\xff\xfe": "utf-16le", "\xfe\xff": "utf-16be"} {
		if strings.HasPrefix(page, mark) {
			return name
		}
	}
	declared := lookUp(submatch(charsetParameter, contentType))
	if declared == nil {
		declared = declaredInside(page[:min(len(page), 64<<10)])
	}
	if declared != nil {
		name, _ := htmlindex.Name(declared) // it came from the index
		return name
	}
	if strings.Contains(contentType, "xhtml") || !isASCII(page) && utf8.ValidString(page) {
		return "utf-8"
	}
	return "windows-1252"
}

func declaredInside(head string) encoding.Encoding {
	declared := metaEncoding(head, true)
	if declared == nil {
		declared = lookUp(submatch(xmlDeclaration, head))
	}
	switch declared {
	case lookUp("utf-16le"), lookUp("utf-16be"): // a page that could be read so far is not UTF-16
		return unicode.UTF8
	case charmap.XUserDefined:
		return charmap.Windows1252
	}
	return declared
}

// metaEncoding finds the first meta tag that names a known encoding. Like a
// browser's first look, it also sees into raw text near the start.
func metaEncoding(head string, intoRawText bool) (inRawText encoding.Encoding) {
	for z := newTokenizer(head); ; {
		t := z.next()
		var declared encoding.Encoding
		switch {
		case t.Kind == End:
			return inRawText
		case t.Kind == Text && t.Name != "" && intoRawText && inRawText == nil && len(head)-len(z.rest) < 1024:
			inRawText = metaEncoding(t.Raw, false)
		case t.Kind == StartTag && t.Name == "meta":
			if label, found := t.Lookup("charset"); found {
				declared = lookUp(label)
			} else if strings.EqualFold(t.Get("http-equiv"), "content-type") {
				declared = lookUp(submatch(charsetParameter, t.Get("content")))
			}
		}
		if declared != nil {
			return declared
		}
	}
}

func lookUp(label string) encoding.Encoding {
	e, _ := htmlindex.Get(label) // nil if unknown
	return e
}

func submatch(pattern *regexp.Regexp, text string) string {
	if groups := pattern.FindStringSubmatch(text); groups != nil {
		return strings.Join(groups[1:], "")
	}
	return ""
}
