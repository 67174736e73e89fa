// Package htmlscan reads what a crawler needs from a page, in one pass and
// without building a tree.
package htmlscan

import (
	"strings"
)

// Document is what a page says. Its references are still as written.
type Document struct {
	Title, Base, Canonical string
	// Robots joins the contents of the robots meta tags.
	Robots string
	Links  []Link

	HasScript, HasPassword bool
}

// Link is one mention of a URL.
type Link struct {
	Ref, Rel, Text string
}

// Options adapt a scan.
type Options struct {
	// XHTML lets any tag close itself.
	XHTML bool
	// Agent is the name of a further meta tag that counts as "robots".
	Agent string
	// Watcher, if set, sees every token that is part of the page.
	Watcher interface{ See(*Token) }
}

// Scan reads a page that is already in UTF-8.
func Scan(html string, o Options) Document {
	s := scanner{Options: o, tokens: newTokenizer(html), anchor: -1}
	s.doc.Links = make([]Link, 0, min(len(html)/200, 1<<12))
	for {
		token := s.tokens.next()
		if s.Watcher != nil && s.templates == 0 && token.Kind != End {
			s.Watcher.See(token)
		}
		switch {
		case token.Kind == End:
			s.closeAnchor()
			return s.doc
		case token.Name == "template" && token.Kind != Text:
			s.templates = nest(s.templates, token, s.XHTML)
		case s.templates > 0: // a template's content is not part of the page
		case token.Kind == StartTag:
			s.start(token)
		case token.Kind == EndTag:
			s.end(token)
		default:
			s.text(token)
		}
	}
}

type scanner struct {
	Options
	tokens *tokenizer
	doc    Document

	templates, drawings int // open <template> and <svg> elements
	hasBase             bool
	anchor              int // the link whose text is being read, or -1
	anchorText          label
	anchorAlt           string
}

func nest(depth int, t *Token, closesItself bool) int {
	switch {
	case t.Kind == EndTag:
		return max(0, depth-1)
	case t.SelfClosing && closesItself:
		return depth
	}
	return depth + 1
}

func (s *scanner) start(t *Token) {
	if t.SelfClosing && (s.XHTML || s.drawings > 0) {
		s.tokens.leaveRawText()
	}
	switch t.Name {
	case "a":
		if s.closeAnchor(); s.link(t, "href") && (!t.SelfClosing || !s.XHTML) {
			s.anchor = len(s.doc.Links) - 1
		}
	case "area":
		if s.link(t, "href") {
			s.doc.Links[len(s.doc.Links)-1].Text = tidy(t.Get("alt"))
		}
	case "frame":
		s.link(t, "src")
	case "img":
		if s.anchor >= 0 && s.anchorAlt == "" {
			s.anchorAlt = t.Get("alt")
		}
	case "base":
		if href, found := t.Lookup("href"); found && !s.hasBase {
			s.doc.Base, s.hasBase = href, true
		}
	case "link":
		if s.doc.Canonical == "" && HasWord(t.Get("rel"), "canonical") {
			s.doc.Canonical = t.Get("href")
		}
	case "meta":
		s.meta(t)
	case "script":
		s.doc.HasScript = true
	case "input":
		s.doc.HasPassword = s.doc.HasPassword || strings.EqualFold(t.Get("type"), "password")
	case "svg":
		s.drawings = nest(s.drawings, t, true)
	case "br", "p", "div", "li":
		if s.anchor >= 0 {
			s.anchorText.add(" ")
		}
	}
}

func (s *scanner) end(t *Token) {
	switch t.Name {
	case "a":
		s.closeAnchor()
	case "svg":
		s.drawings = nest(s.drawings, t, true)
	}
}

func (s *scanner) text(t *Token) {
	switch {
	case t.Name == "title" && s.doc.Title == "" && s.drawings == 0:
		s.doc.Title = tidy(t.Content())
	case t.Name == "" && s.anchor >= 0:
		s.anchorText.add(t.Content())
	}
}

func (s *scanner) link(t *Token, attribute string) bool {
	ref, found := t.Lookup(attribute)
	if found {
		s.doc.Links = append(s.doc.Links, Link{Ref: ref, Rel: t.Get("rel")})
	}
	return found
}

func (s *scanner) closeAnchor() {
	if text := s.anchorText.take(); s.anchor >= 0 {
		if text == "" {
			text = tidy(s.anchorAlt)
		}
		s.doc.Links[s.anchor].Text = text
	}
	s.anchor, s.anchorAlt = -1, ""
}

func (s *scanner) meta(t *Token) {
	name := strings.TrimSpace(t.Get("name"))
	if strings.EqualFold(name, "robots") || name != "" && strings.EqualFold(name, s.Agent) {
		s.doc.Robots += "," + t.Get("content")
	}
	if strings.EqualFold(strings.TrimSpace(t.Get("http-equiv")), "refresh") {
		if ref, found := refreshTarget(t.Get("content")); found {
			s.doc.Links = append(s.doc.Links, Link{Ref: ref})
		}
	}
}

// HasWord reports whether a list such as rel="…" holds the word, in any case.
func HasWord(list, word string) bool {
	if len(list) < len(word) {
		return false
	}
	for item := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r <= ' ' }) {
		if strings.EqualFold(item, word) {
			return true
		}
	}
	return false
}
