package htmlscan

import "cmp"

// Content measures the text of a page's content, in bytes.
type Content struct {
	// Own is its running text, and Linked the text of its links.
	Own, Linked int
	// Teasers counts the headings that link to other pages, and Teased the text under them.
	Teasers, Teased int
	// Links counts its links to other pages, and Passwords its password fields.
	Links, Passwords int
}

func (c *Content) add(other Content) {
	c.Own += other.Own
	c.Linked += other.Linked
	c.Teasers += other.Teasers
	c.Teased += other.Teased
	c.Links += other.Links
	c.Passwords += other.Passwords
}

// layout tells a page's content from its template.
type layout struct {
	zones
	measures [zoneCount]Content

	heading heading
	// isTeasing is set from a heading that links elsewhere to the next heading, or to the end of its article.
	isTeasing bool
	// muted counts the open elements whose text is no reading matter, such as a form's labels.
	muted int

	// Blocks are numbered as they open. Those with prose matter on a page that marks no zone.
	block, firstProse, lastProse int32
}

// heading is the heading that is open.
type heading struct {
	isOpen        bool
	bytes, linked int
}

// shortestProse is longer than a label or a copyright line, in bytes.
const shortestProse = 80

func (l *layout) start(t *Token) {
	if container := containerNumber(t.Name); container >= 0 {
		l.open(t, container)
		l.block++
		return
	}
	switch t.Name {
	case "h1", "h2", "h3", "h4":
		l.heading, l.isTeasing = heading{isOpen: true}, false
		l.block++
	case "p", "li", "td", "dd":
		l.block++
	case "select", "button", "label":
		l.muted++
	}
}

func (l *layout) end(t *Token) {
	if container := containerNumber(t.Name); container >= 0 {
		l.close(container)
		l.block++
		l.muted = 0 // One that was left open ends with its container.
		l.isTeasing = l.isTeasing && t.Name != "article" && t.Name != "ul"
		return
	}
	switch t.Name {
	case "h1", "h2", "h3", "h4":
		if l.heading.isOpen && 2*l.heading.linked > l.heading.bytes {
			l.isTeasing = true
			l.measures[l.zone].Teasers++
		}
		l.heading.isOpen = false
	case "p":
		l.block++
	case "select", "button", "label":
		l.muted = max(0, l.muted-1)
	}
}

// text takes a run of text, and whether it is that of a link to another page.
func (l *layout) text(bytes int, isLinked bool) {
	if l.heading.isOpen {
		l.heading.bytes += bytes
	}
	switch measure := &l.measures[l.zone]; {
	case isLinked:
		measure.Linked += bytes
		l.heading.linked += bytes
	case l.muted > 0:
	case l.isTeasing:
		measure.Teased += bytes
	default:
		measure.Own += bytes
		if bytes >= shortestProse {
			l.firstProse, l.lastProse = cmp.Or(l.firstProse, l.block+1), l.block+1
		}
	}
}

// contentZones decides, once the whole page has been seen, which zones are its content.
func (l *layout) contentZones() (isContent [zoneCount]bool) {
	size := func(z zone) int { m := l.measures[z]; return m.Own + m.Teased + m.Linked + m.Links }
	prose := func(z zone) int { return l.measures[z].Own + l.measures[z].Teased }
	hasMain := size(certainMain) > 0
	isContent[certainMain] = true
	// Beside a main element, a marked block is content only if the text is there and not in the main element.
	isContent[likelyMain] = !hasMain || prose(likelyMain) > 2*prose(certainMain)
	marked := prose(certainMain) + prose(likelyMain)
	isContent[unmarked] = !hasMain && prose(unmarked) >= marked || prose(unmarked) > 4*marked+5*shortestProse
	// If all the prose is in what only looked like a template, the names have misled us.
	for _, z := range []zone{likelyTemplate, certainTemplate} {
		elsewhere := marked + prose(unmarked)
		isContent[z] = elsewhere < 2*shortestProse && size(certainMain)+size(likelyMain) < 2*shortestProse && prose(z) > 25*shortestProse
	}
	return isContent
}

// finish sums up the content, and says of each link whether it stands there.
func (l *layout) finish(doc *Document) {
	isContent := l.contentZones()
	marksNothing := true
	for z, measure := range l.measures {
		if isContent[z] {
			doc.Content.add(measure)
		}
		marksNothing = marksNothing && (zone(z) == unmarked || measure == Content{})
	}
	for i := range doc.Links {
		link := &doc.Links[i]
		link.InContent = isContent[link.zone]
		// Where nothing is marked, the links before the first prose and after the last are the menus.
		if marksNothing && l.firstProse > 0 {
			link.InContent = link.block >= l.firstProse && link.block <= l.lastProse
		}
		if link.InContent && (HasWord(link.Rel, "tag") || HasWord(link.Rel, "category") || HasWord(link.Rel, "author")) {
			link.IsLabel, link.InContent = true, false
		}
	}
}
