package linkexport

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Export is what a file says of a site. Its pages are those that hold links.
type Export struct {
	Site page.Site
	// Statuses has the HTTP status of each URL for which the file gives one.
	Statuses map[string]int
	// HasPositions is set if it says which links stand in a page's content.
	HasPositions bool

	pages   map[string]*page.Page
	answers map[string]answer
	// canonicals and resources are by URL.
	canonicals map[string]string
	resources  map[string]bool
}

// answer is what the export says of a link's target.
type answer int

const (
	notFetched answer = iota
	answered
	redirected
)

// reading is an export that is being read.
type reading struct {
	*Columns
	*Export
	places   map[[2]string]int // of each link on its page
	spelt    map[string]string
	meanings map[string]meaning

	read, ignored, bad int
	firstBad           textfile.Line
	// unreadFollow is a cell that should say whether a link is followed, and is not understood.
	unreadFollow string
}

// Read reads the rows below the header.
func (c *Columns) Read(rows iter.Seq[textfile.Row], notef func(format string, args ...any)) (*Export, error) {
	e := &Export{
		Statuses: map[string]int{}, pages: map[string]*page.Page{}, answers: map[string]answer{},
		canonicals: map[string]string{}, resources: map[string]bool{},
	}
	r := &reading{Columns: c, Export: e, places: map[[2]string]int{}, spelt: map[string]string{}, meanings: map[string]meaning{}}
	for row := range rows {
		switch {
		case slices.Equal(row.Cells, c.names): // Files were joined.
		case c.lists != nil:
			r.readPage(row)
		default:
			r.readRow(row)
		}
	}
	switch {
	case r.bad > r.read+1 || r.bad > 0 && r.read == 0:
		return nil, r.firstBad.Errorf("%q is not a link, nor are most other rows: a source URL and a target are needed", r.firstBad.Excerpt())
	case len(e.Site.Pages) == 0:
		return nil, errors.New("this export has no hyperlink rows: export all links, such as Screaming Frog's All Inlinks")
	case r.bad > 0:
		notef("line %d lacks a source URL or a target, and was passed over; rows like it: %d", r.firstBad.Number, r.bad)
	}
	if r.unreadFollow != "" {
		notef("%q is neither true nor false, so links that have it in a column such as nofollow count as followed", r.unreadFollow)
	}
	if c.hyperlink != "" {
		notef("rows of the type %q were taken for the hyperlinks, as they have the anchors", c.hyperlink)
	}
	if r.ignored > 0 {
		notef("%d rows that are not hyperlinks were ignored%s", r.ignored, r.ignoredTypes())
	}
	r.applyScope(notef)
	return e, nil
}

func (r *reading) ignoredTypes() string {
	const mostNamed = 10
	types := slices.DeleteFunc(slices.Sorted(maps.Keys(r.meanings)), func(kind string) bool {
		return r.meanings[kind] == hyperlink || r.meanings[kind] == redirect
	})
	if len(types) == 0 {
		return ""
	}
	return fmt.Sprintf(", of the types %q", types[:min(len(types), mostNamed)])
}

func (r *reading) readRow(row textfile.Row) {
	meaning := r.meaningOf(row)
	from, to := r.spell(row.Cell(r.from)), r.spell(row.Cell(r.to))
	switch {
	case meaning != hyperlink && meaning != redirect:
		r.ignored++
		r.noteRelation(meaning, from, to)
		return
	case from == "" || row.Cell(r.to) == "":
		r.passOver(row)
		return
	}
	r.read++
	if to == "" { // It is mailto: or the like.
		return
	}
	r.noteAnswer(to, row)
	if code, found := codeOf(row.Cell(r.sourceCode)); found {
		r.Statuses[from] = code
	}
	if meaning == hyperlink {
		r.addLink(from, r.linkIn(row, to))
	} else if from != to {
		r.Site.Redirects = append(r.Site.Redirects, page.Redirect{From: from, To: to})
	}
}

func (r *reading) passOver(row textfile.Row) {
	if r.bad == 0 {
		r.firstBad = row.Line
	}
	r.bad++
}

func (r *reading) noteRelation(m meaning, from, to string) {
	switch {
	case m == canonical && to != "":
		r.canonicals[from] = to
	case m == resource:
		r.resources[to] = true
	}
}

func (r *reading) meaningOf(row textfile.Row) meaning {
	if lost := key(row.Cell(r.lost)); lost != "" && !slices.Contains(saysFalse, lost) {
		return other // The link was there once.
	}
	if r.kind < 0 {
		return hyperlink
	}
	cell := row.Cell(r.kind)
	m, known := r.meanings[cell]
	if !known {
		m = r.meaningOfType(key(cell))
		r.meanings[strings.Clone(cell)] = m
	}
	return m
}

// meaningOfType trusts Screaming Frog to say "hyperlink". Other tools have many words for a link, and few for the rest.
func (r *reading) meaningOfType(kind string) meaning {
	m := meaningOf(kind)
	isImageInALink := kind == "image" && r.find("referringpageurl") >= 0
	if isImageInALink || m == unknown && (r.Tool != ScreamingFrog || kind == r.hyperlink && kind != "") {
		return hyperlink
	}
	return m
}

// spell returns a URL as a crawl would have it, or "" if it is no web address.
func (r *reading) spell(raw string) string {
	url, known := r.spelt[raw]
	if !known {
		url, _ = weburl.Absolute(norm.NFC.String(raw))
		url = strings.Clone(weburl.DefaultTracking().Strip(url))
		r.spelt[strings.Clone(raw)] = url
	}
	return url
}

func (r *reading) noteAnswer(url string, row textfile.Row) {
	status := strings.ToLower(row.Cell(r.status))
	code, hasCode := codeOf(row.Cell(r.code))
	if r.code < 0 && strings.Contains(status, "not found") {
		code, hasCode = 404, true
	}
	given := answered
	switch {
	case strings.Contains(status, "robots") || strings.Contains(status, "disallowed") || r.code >= 0 && !hasCode:
		return
	case code >= 300 && code < 400 || r.code < 0 && strings.Contains(status, "redirect"):
		given = redirected
	}
	r.answers[url] = max(r.answers[url], given)
	if hasCode {
		r.Statuses[url] = code
	}
}

func (r *reading) linkIn(row textfile.Row, url string) page.Link {
	link := page.Link{URL: url, Anchor: strings.Clone(row.Cell(r.anchor))}
	link.Nofollow = slices.Contains(saysFalse, r.truthIn(row, r.follow))
	for _, at := range r.nofollows {
		cell := r.truthIn(row, at)
		link.Nofollow = link.Nofollow || cell == "nofollow" || slices.Contains(saysTrue, cell) && !strings.HasSuffix(cell, "follow")
	}
	relations := strings.ToLower(row.Cell(r.rel) + " " + row.Cell(r.kind))
	for word := range strings.FieldsFuncSeq(relations, func(c rune) bool { return !unicode.IsLetter(c) }) {
		link.Nofollow = link.Nofollow || word == "nofollow" || word == "ugc" || word == "sponsored"
	}
	if slices.Contains(saysContent, key(row.Cell(r.position))) || slices.Contains(saysTrue, key(row.Cell(r.inContent))) {
		link.ContentPlace = int32(row.Number)
	}
	return link
}

// truthIn returns a cell as a key, and remembers one that is neither true nor false.
func (r *reading) truthIn(row textfile.Row, at int) string {
	cell := row.Cell(at)
	if r.unreadFollow == "" && cell != "" && !isTruth(cell) {
		r.unreadFollow = strings.Clone(cell)
	}
	return key(cell)
}

func (r *reading) addLink(from string, link page.Link) {
	p := r.page(from)
	r.HasPositions = r.HasPositions || link.ContentPlace > 0
	if from == link.URL {
		return
	}
	ends := [2]string{from, link.URL}
	if place, seen := r.places[ends]; seen {
		p.Links[place].Merge(link)
		return
	}
	r.places[ends] = len(p.Links)
	p.Links = append(p.Links, link)
}

func (e *Export) page(url string) *page.Page {
	p := e.pages[url]
	if p == nil {
		p = &page.Page{URL: url}
		e.pages[url] = p
		e.Site.Pages = append(e.Site.Pages, p)
	}
	return p
}
