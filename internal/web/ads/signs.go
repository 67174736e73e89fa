package ads

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// SlotSigns let a script in a page tell slots by the same signs as a [Finder].
type SlotSigns struct {
	Markers []SlotMarker `json:"markers"`
	// AdName is a regular expression for an id or a class that plainly names a slot, unless OtherName matches too.
	AdName    string `json:"adName"`
	OtherName string `json:"otherName"`
	// LongestLabel is the most text that an element with such a name may hold.
	LongestLabel int `json:"longestLabel"`
}

// SlotMarker is a CSS selector, and a regular expression that the tag must then match too, if any.
type SlotMarker struct {
	Selector string `json:"selector"`
	Match    string `json:"match"`
}

// SlotSigns returns the markers of elements that are slots.
func (m *Markers) SlotSigns() SlotSigns {
	anyOf := func(sets ...map[string]bool) string {
		var words []string
		for _, set := range sets {
			words = slices.AppendSeq(words, maps.Keys(set))
		}
		slices.Sort(words)
		return `(?:^|[-_])(?:` + strings.Join(words, "|") + `)\d*(?:$|[-_])`
	}
	sizes := map[string]bool{`\d{3}x\d{2,3}`: true}
	signs := SlotSigns{
		AdName:       anyOf(plainWords) + `|^(?=.*` + anyOf(adWords) + `).*` + anyOf(placeWords, formatWords, sizes) + `|^(?:ad|advert)\d*$`,
		OtherName:    anyOf(otherWords),
		LongestLabel: longestLabel,
	}
	for _, table := range []*byInitial{&m.tags, &m.attributes, &m.ids, &m.classes} {
		for _, one := range slices.Concat(table[:]...) {
			if selector := one.selector(); one.Slot && selector != "" {
				signs.Markers = append(signs.Markers, SlotMarker{Selector: selector, Match: strings.ReplaceAll(one.Match, "(?P<", "(?<")})
			}
		}
	}
	return signs
}

var plainName = regexp.MustCompile(`^[a-zA-Z][\w-]*$`)

// selector returns "" for a name that would need escapes.
func (m *marker) selector() string {
	switch {
	case m.In == "id":
		return fmt.Sprintf("[id^=%q]", m.Has)
	case m.In == "class":
		return fmt.Sprintf("[class^=%q], [class*=%q]", m.Has, " "+m.Has)
	case !plainName.MatchString(m.Has):
		return ""
	case m.In == "attribute":
		return "[" + m.Has + "]"
	}
	return m.Has
}
