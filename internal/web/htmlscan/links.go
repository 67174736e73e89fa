package htmlscan

import (
	"slices"
	"strings"
)

// Link is one mention of a URL.
type Link struct {
	Ref, Rel, Text string
	// Acts is set if the markup says that a click changes something, as by asking for confirmation.
	Acts bool
	// InContent is false for a link in the page's template: its header, menus, sidebars and footer.
	InContent bool
	// IsLabel is set on a link that stands by the content and names its author, a tag
	// or a category. The template writes those under every story, so they are not InContent.
	IsLabel bool
	// InBreadcrumb is set in a trail such as "Home › Sport".
	InBreadcrumb bool
	// IsLegal is set if its relation or its class says that it leads to a privacy policy or to terms.
	IsLegal bool

	zone  zone
	block int32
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
	if !found {
		return false
	}
	link := Link{Ref: ref, InBreadcrumb: s.layout.isBreadcrumb, zone: s.layout.zone, block: s.layout.block + 1}
	if len(t.Attributes) > 1 {
		link.Rel, link.Acts = t.Get("rel"), acts(t)
		link.IsLegal = HasWord(link.Rel, "privacy-policy") || HasWord(link.Rel, "terms-of-service") ||
			HasWord(t.Get("class"), "privacy-policy-link")
	}
	if links := s.doc.Links; len(links) == cap(links) {
		s.doc.Links = slices.Grow(links, len(links)) // append alone grows a long list in small steps.
	}
	s.doc.Links = append(s.doc.Links, link)
	s.leadsAway = !strings.HasPrefix(ref, "#") || strings.HasPrefix(ref, "#/") || strings.HasPrefix(ref, "#!/")
	if s.leadsAway {
		s.layout.measures[link.zone].Links++
	}
	return true
}

// isAway reports that the open link leads to another page. Many themes link a story's heading to the story itself.
func (s *scanner) isAway() bool {
	if s.leadsAway && s.layout.heading.isOpen && s.IsSelf != nil {
		s.leadsAway = !s.IsSelf(s.doc.Links[s.anchor].Ref)
	}
	return s.leadsAway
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
