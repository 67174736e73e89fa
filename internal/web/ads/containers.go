package ads

import (
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/web/htmlscan"
)

// containers finds the elements that a site names as ad slots itself. Such a name is
// weak evidence: classified ads, and text about advertising, have them too. So an
// element counts only if it is all but empty, as a slot is before a script fills it.
type containers struct {
	depth int // of open divs, asides and sections
	open  []container
	count int
}

type container struct {
	depth int
	// textBefore and countBefore are the page's figures at its start tag.
	textBefore, countBefore int
}

func isContainer(tag string) bool { return tag == "div" || tag == "aside" || tag == "section" }

// enter takes the length of the page's text so far.
func (c *containers) enter(t *htmlscan.Token, id, class string, text int) {
	c.depth++
	strength := nameStrength(id)
	if mayNameAnAd(class) {
		best := 0
		for name := range strings.FieldsSeq(class) {
			best = max(best, nameStrength(name))
		}
		strength += best
	}
	isSlotData := func(a htmlscan.Attribute) bool {
		return strings.HasPrefix(a.Name, "data-") && nameStrength(a.Name[len("data-"):]) > 0
	}
	if strength >= plainly || strength > 0 && slices.ContainsFunc(t.Attributes, isSlotData) {
		c.open = append(c.open, container{depth: c.depth, textBefore: text, countBefore: c.count})
	}
}

// longestLabel allows a slot a text such as "Advertisement: the story continues below".
const longestLabel = 60

func (c *containers) leave(text int) {
	if last := len(c.open) - 1; last >= 0 && c.open[last].depth == c.depth {
		ended := c.open[last]
		c.open = c.open[:last]
		// One that holds others is only their wrapper.
		if text-ended.textBefore <= longestLabel && c.count == ended.countBefore {
			c.count++
		}
	}
	c.depth = max(0, c.depth-1)
}

// The strengths of a name. Two hints on one element add up.
const hint, plainly = 1, 2

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	adWords    = setOf("ad ads adv advert adverts advertising dfp gpt anzeige anzeigen")
	plainWords = setOf("advertisement advertisements adslot adunit adcontainer adwrapper adbanner adbox adspace adzone adtag adspot " +
		"adplace adsense adserver skyscraper superbanner werbung werbebanner publicidad publicidade publicite pubblicita reklama advertentie")
	formatWords = setOf("leaderboard billboard rectangle mpu mrec halfpage")
	placeWords  = setOf("slot unit container wrapper wrap holder banner box space zone spot area placeholder placement position pos tag " +
		"top bottom left right header footer sidebar side rail sticky inline content article mobile desktop sky wide")
	// With one of these the name tells of ads, or of their absence, and is no slot.
	otherWords = setOf("has no non with without hide free block blocker blocked hoc label link links choices icon info form post create " +
		"consent cookie cookies toggle settings category chat login")
	size      = regexp.MustCompile(`^\d{3}x\d{2,3}$`)
	wordStart = regexp.MustCompile(`([a-z])([A-Z])`)
)

// mayNameAnAd is a quick test that most names fail: some word must start as one of the words above does.
func mayNameAnAd(names string) bool {
	for i := 0; i+1 < len(names); i++ {
		isStart := i == 0 || names[i-1] < 'A' || names[i-1] == '_' || names[i] < 'a'
		if !isStart {
			continue
		}
		switch string([]byte{names[i] | 0x20, names[i+1] | 0x20}) {
		case "ad", "df", "gp", "an", "sk", "we", "pu", "le", "bi", "mp", "mr", "ha":
			return true
		case "re", "su":
			if i+2 < len(names) && strings.IndexByte("ckp", names[i+2]) >= 0 {
				return true
			}
		}
	}
	return false
}

// nameStrength judges an id or one class name, such as "ad-container", "topAd" or "ad_300x250".
func nameStrength(name string) int {
	const longestName = 40
	if len(name) > longestName || !mayNameAnAd(name) {
		return 0
	}
	if name != strings.ToLower(name) {
		name = strings.ToLower(wordStart.ReplaceAllString(name, "$1-$2"))
	}
	var saysAd, saysPlace, saysFormat, isPlain bool
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '-' || r == '_' }) {
		stem := word
		if len(word) < 6 || word[0] > '9' { // Otherwise it may be a size, or a random token.
			stem = strings.TrimRight(word, "0123456789")
		}
		if otherWords[stem] {
			return 0
		}
		saysAd = saysAd || adWords[stem]
		saysPlace = saysPlace || placeWords[stem] || word[0] <= '9' && size.MatchString(word)
		saysFormat = saysFormat || formatWords[stem]
		isPlain = isPlain || plainWords[stem]
	}
	switch {
	case isPlain || saysAd && (saysPlace || saysFormat):
		return plainly
	case saysAd || saysFormat:
		return hint
	}
	return 0
}
