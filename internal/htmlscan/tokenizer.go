package htmlscan

import (
	"strings"

	"golang.org/x/net/html"
)

type tokenizer struct {
	source *html.Tokenizer
	token  Token
	raw    string // the open element whose content is not markup
}

func newTokenizer(page string) *tokenizer {
	return &tokenizer{source: html.NewTokenizer(strings.NewReader(page))}
}

func (z *tokenizer) leaveRawText() {
	z.source.NextIsNotRawText()
	z.raw = ""
}

func (z *tokenizer) next() *Token {
	t := &z.token
	for {
		*t = Token{Attributes: t.Attributes[:0]}
		switch kind := z.source.Next(); kind {
		case html.ErrorToken:
			return t
		case html.TextToken:
			t.Kind, t.Name, t.Raw = Text, z.raw, string(z.source.Raw())
			return t
		case html.EndTagToken:
			name, _ := z.source.TagName()
			t.Kind, t.Name, z.raw = EndTag, string(name), ""
			return t
		case html.StartTagToken, html.SelfClosingTagToken:
			tag := z.source.Token()
			t.Kind, t.Name, t.SelfClosing = StartTag, tag.Data, kind == html.SelfClosingTagToken
			for _, attribute := range tag.Attr {
				t.Attributes = append(t.Attributes, Attribute{attribute.Key, attribute.Val})
			}
			switch t.Name {
			case "noscript": // the crawler runs no scripts
				z.leaveRawText()
			case "script", "style", "title", "textarea", "xmp", "iframe", "noembed", "noframes", "plaintext":
				z.raw = t.Name
			}
			return t
		case html.CommentToken, html.DoctypeToken:
		}
	}
}
