package ads

import (
	"strings"

	"github.com/siterank/siterank/internal/web/htmlscan"
)

// tryNames tries the markers that a name equals, or else starts with.
func (f *Finder) tryNames(t *htmlscan.Token, here *slot, markers *byInitial, name string, whole bool) {
	if name == "" {
		return
	}
	for _, m := range markers[name[0]] {
		if !strings.HasPrefix(name, m.Has) || whole && len(name) > len(m.Has) {
			continue
		}
		if m.pattern != nil {
			text := spellTag(t)
			match := m.pattern.FindStringSubmatchIndex(text)
			if match == nil {
				continue
			}
			f.addMatched(m, text, match)
		}
		if f.addNetwork(m.Network); m.Slot && (here.network == "" || here.network == unknownNetwork) {
			here.network = m.Network
		}
	}
}

// spellTag writes a tag for patterns, as: ins class="a" data-b="c".
func spellTag(t *htmlscan.Token) string {
	var text strings.Builder
	text.WriteString(t.Name + " ")
	for _, a := range t.Attributes {
		text.WriteString(a.Name + `="` + a.Value() + `" `)
	}
	return text.String()
}

func group(m *marker, name, text string, match []int) string {
	if i := m.pattern.SubexpIndex(name); i >= 0 && match[2*i] >= 0 {
		return text[match[2*i]:match[2*i+1]]
	}
	return ""
}

// search tries markers on a URL or on a script's text.
func (f *Finder) search(markers *sieve, text string, isScript bool) {
	candidates := markers.sift(text)
	if isScript && len(candidates) > 0 { // Only now, as most scripts have no marker.
		text = withoutComments(text)
	}
	for _, m := range candidates {
		if !strings.Contains(text, m.Has) {
			continue
		}
		if m.pattern == nil {
			f.found(m, "")
			continue
		}
		for _, match := range m.pattern.FindAllStringSubmatchIndex(text, mostListed) {
			f.addMatched(m, text, match)
			f.found(m, group(m, "slot", text, match))
		}
	}
}
