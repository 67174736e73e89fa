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
	Content         Content
	Declared        Declared

	HasScript, HasPassword bool
}

// Options adapt a scan.
type Options struct {
	// XHTML lets any tag close itself.
	XHTML bool
	// Agent is the name of a further meta tag that counts as "robots".
	Agent string
	// Echo is the page's own path. Text that repeats it is no passage, as it differs on every URL.
	Echo string
	// IsSelf, if set, says whether a reference leads to the page itself. It is asked only of links in headings.
	IsSelf func(ref string) bool
	// Links, if set, is room for the document's links, to be used again.
	Links []Link
	// Watcher, if set, sees every token that is part of the page.
	Watcher interface{ See(*Token) }
}

// Scan reads a page that is already in UTF-8.
func Scan(html string, o Options) Document {
	s := scanner{Options: o, tokens: newTokenizer(html), anchor: -1}
	s.doc.Links = o.Links[:0]
	s.doc.Text.Passages = make([]Passage, 0, min(len(html)/64, mostPassages))
	for {
		token := s.tokens.next()
		if s.Watcher != nil && s.templates == 0 && token.Kind != End {
			s.Watcher.See(token)
		}
		switch {
		case token.Kind == End:
			s.closeAnchor()
			s.layout.finish(&s.doc)
			return s.doc
		case token.Name == "template" && s.templates == 0 && token.Kind == StartTag && token.Get("shadowrootmode") != "":
			// This is a shadow root, which the reader sees.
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
	layout layout

	templates, drawings int // open <template> and <svg> elements
	hasBase             bool
	anchor              int // the link whose text is being read, or -1
	anchorText          label
	anchorAlt           string
	// leadsAway is set while the open link is to another page, and inJSONLD while the open script is such data.
	leadsAway, inJSONLD bool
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
	if !t.SelfClosing || !s.XHTML {
		s.layout.start(t)
	}
	for _, a := range t.Attributes {
		if a.Name == "itemtype" {
			s.doc.Declared.addType(a.Raw)
		}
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
		s.doc.Declared.addMeta(t)
	case "script":
		s.inJSONLD = strings.Contains(t.Get("type"), "ld+json")
		s.doc.HasScript = s.doc.HasScript || !s.inJSONLD
	case "input":
		if strings.EqualFold(t.Get("type"), "password") {
			s.doc.HasPassword = true
			s.layout.measures[s.layout.zone].Passwords++
		}
	case "svg":
		s.drawings = nest(s.drawings, t, true)
	case "br", "p", "div", "li":
		if s.anchor >= 0 {
			s.anchorText.add(" ")
		}
	}
}

func (s *scanner) end(t *Token) {
	s.layout.end(t)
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
	if t.Name == "script" && s.inJSONLD {
		s.doc.Declared.addJSONLD(t.Raw)
	}
	if t.Name != "" {
		return
	}
	if text := strings.TrimSpace(t.Raw); text != "" {
		s.doc.Text.add(text, s.anchor >= 0, s.Echo)
		s.layout.text(len(text), s.anchor >= 0 && s.isAway())
	}
	if s.anchor >= 0 {
		s.anchorText.add(t.Content())
	}
}

func (s *scanner) meta(t *Token) {
	name := strings.TrimSpace(t.Get("name"))
	if strings.EqualFold(name, "robots") || name != "" && strings.EqualFold(name, s.Agent) {
		s.doc.Robots += "," + t.Get("content")
	}
	if strings.EqualFold(strings.TrimSpace(t.Get("http-equiv")), "refresh") {
		if ref, found := RefreshTarget(t.Get("content")); found {
			s.doc.Refresh = ref
			s.doc.Links = append(s.doc.Links, Link{Ref: ref, zone: s.layout.zone})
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
