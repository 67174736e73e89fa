// Package htmlscan reads what a crawler needs from a page, in one pass and
// without building a tree.
package htmlscan

import (
	"cmp"
	"strings"
)

// Document is what a page says. Its references are still as written.
type Document struct {
	Title, Base, Canonical string
	// Robots joins the contents of the robots meta tags.
	Robots string
	Links  []Link

	// Refresh is where a meta refresh leads, and Iframe the source of the first iframe.
	Refresh, Iframe string
	Text            Prints

	HasScript, HasPassword bool
}

// Link is one mention of a URL.
type Link struct {
	Ref, Rel, Text string
	// Acts is set if the markup says that a click changes something, as by asking for confirmation.
	Acts bool
}

// Options adapt a scan.
type Options struct {
	// XHTML lets any tag close itself.
	XHTML bool
	// Agent is the name of a further meta tag that counts as "robots".
	Agent string
	// Echo is the page's own path. Text that repeats it is no passage, as it differs on every URL.
	Echo string
	// Watcher, if set, sees every token that is part of the page.
	Watcher interface{ See(*Token) }
}

// Scan reads a page that is already in UTF-8.
func Scan(html string, o Options) Document {
	s := scanner{Options: o, tokens: newTokenizer(html), anchor: -1}
	s.doc.Links = make([]Link, 0, min(len(html)/256, 1<<12))
	s.doc.Text.Passages = make([]Passage, 0, min(len(html)/64, mostPassages))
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
		s.openAnchor(t)
	case "area":
		if s.link(t, "href") {
			s.doc.Links[len(s.doc.Links)-1].Text = tidy(t.Get("alt"))
		}
	case "frame":
		s.link(t, "src")
	case "iframe":
		s.doc.Iframe = cmp.Or(s.doc.Iframe, t.Get("src"))
	case "img":
		s.doc.Text.addPicture(t.Get("src"))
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
	if t.Name == "title" && s.doc.Title == "" && s.drawings == 0 {
		s.doc.Title = tidy(t.Content())
	}
	if t.Name != "" {
		return
	}
	s.doc.Text.add(t.Raw, s.anchor >= 0, s.Echo)
	if s.anchor >= 0 {
		s.anchorText.add(t.Content())
	}
}

func (s *scanner) openAnchor(t *Token) {
	s.closeAnchor()
	isLink := s.link(t, "href") || s.drawings > 0 && s.link(t, "xlink:href")
	if isLink && (!t.SelfClosing || !s.XHTML) {
		s.anchor = len(s.doc.Links) - 1
	}
}

// acts spots the attributes by which scripts guard or send a link that changes something.
func acts(t *Token) bool {
	for _, a := range t.Attributes {
		switch a.Name {
		case "data-confirm", "data-turbo-confirm":
			return true
		case "data-method", "data-turbo-method":
			if method := strings.ToLower(a.Raw); method == "post" || method == "put" || method == "patch" || method == "delete" {
				return true
			}
		case "onclick":
			if strings.Contains(a.Raw, "confirm(") {
				return true
			}
		}
	}
	return false
}

func (s *scanner) link(t *Token, attribute string) bool {
	ref, found := t.Lookup(attribute)
	if found {
		s.doc.Links = append(s.doc.Links, Link{Ref: ref, Rel: t.Get("rel"), Acts: acts(t)})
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
		if ref, found := RefreshTarget(t.Get("content")); found {
			s.doc.Refresh = ref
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
