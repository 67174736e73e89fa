// Package linkexport reads the link exports of SEO tools as a crawl, so that they go through the link model.
package linkexport

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/siterank/siterank/internal/text/textfile"
)

// Tool names the program that made an export.
type Tool string

// The tools. Other is any table of URLs that says which links are nofollow.
const (
	ScreamingFrog Tool = "screaming-frog"
	Sitebulb      Tool = "sitebulb"
	Ahrefs        Tool = "ahrefs"
	Semrush       Tool = "semrush"
	Advertools    Tool = "advertools"
	Other         Tool = "link-export"
)

// Columns say where an export keeps each fact. A column that it lacks is -1.
type Columns struct {
	Tool  Tool
	names []string

	from, to, kind, anchor, position, inContent int
	// code and status are the target's, and sourceCode is that of the page which holds the link.
	code, status, sourceCode int
	follow, rel, lost        int
	// nofollows are true for a link that passes nothing.
	nofollows []int
	// hyperlink is the word for a link in a language that is not known here.
	hyperlink string
	// lists is set if a row holds all the links of a page.
	lists *listColumns
}

// Ends returns the names of the columns that have a link's ends.
func (c *Columns) Ends() (source, target string) { return c.names[c.from], c.names[c.to] }

func key(text string) string { return textfile.Key(norm.NFC.String(text)) }

// find returns the column that has the earliest of some names, which are parted by spaces.
func (c *Columns) find(names string) int {
	for name := range strings.FieldsSeq(names) {
		if at := slices.IndexFunc(c.names, func(other string) bool { return key(other) == name }); at >= 0 {
			return at
		}
	}
	return -1
}

// Recognise looks at a header, the two ends of a link, and the first rows.
func Recognise(names []string, from, to int, rows []textfile.Row) (*Columns, bool) {
	if max(from, to) >= len(names) {
		return nil, false
	}
	c := &Columns{names: names, from: from, to: to}
	c.kind, c.anchor, c.position = c.find(kindNames), c.find(anchorNames), c.find(positionNames)
	c.code, c.status, c.sourceCode = c.find(codeNames), c.find(statusNames), c.find(sourceCodeNames)
	c.follow, c.rel = c.find(followNames), c.find("rel linkrel")
	c.inContent, c.lost = c.truthColumn(rows, "content iscontent incontent"), c.find("lostlink loststatus")
	for name := range strings.FieldsSeq(nofollowNames) {
		if at := c.find(name); at >= 0 {
			c.nofollows = append(c.nofollows, at)
		}
	}
	if c.code < 0 && c.status >= 0 && all(rows, c.status, isStatusCode) {
		c.code = c.status
	}
	c.Tool = c.tool(rows)
	if c.Tool == ScreamingFrog {
		c.guessHyperlink(rows)
	}
	return c, c.Tool != ""
}

func (c *Columns) tool(rows []textfile.Row) Tool {
	saysMore := c.code >= 0 || c.follow >= 0 || c.anchor >= 0
	saysNofollow := c.follow >= 0 || c.rel >= 0 || len(c.nofollows) > 0 ||
		slices.ContainsFunc(rows, func(row textfile.Row) bool { return key(row.Cell(c.kind)) == "nofollow" })
	source := key(c.names[c.from])
	switch {
	case !holdsURLs(rows, c.from) || !holdsURLs(rows, c.to):
		return ""
	case c.find("referringpageurl domainrating targetnocrawlreason isnofollow sourcehttpstatuscode") >= 0:
		return Ahrefs
	case c.find("pageascore sourcetitle") >= 0 && saysNofollow:
		return Semrush
	case source == "referringurl" && (saysMore || saysNofollow):
		return Sitebulb
	case c.kind >= 0 && c.find("destination") >= 0 && saysMore || c.hasScreamingFrogOrder(rows):
		return ScreamingFrog
	case source == "url" && key(c.names[c.to]) == "link" && saysNofollow:
		return Advertools
	case saysNofollow || c.code >= 0 && c.kind >= 0:
		return Other
	}
	return ""
}

// hasScreamingFrogOrder knows Screaming Frog in any language by the order of its columns: the type, the two
// ends, and further on the anchor, the status code, the status and follow. It fills in those that it had no name for.
func (c *Columns) hasScreamingFrogOrder(rows []textfile.Row) bool {
	if c.from != 1 || c.to != 2 || all(rows, 0, func(cell string) bool { return strings.ContainsAny(cell, "0123456789/") }) {
		return false
	}
	if c.kind == 0 && c.code >= 0 && c.follow >= 0 {
		return true
	}
	for at := c.to + 1; at+2 < len(c.names); at++ {
		if !all(rows, at, isStatusCode) || !all(rows, at+2, isTruth) {
			continue
		}
		c.kind, c.code, c.status, c.follow = 0, at, at+1, at+2
		if c.anchor < 0 && at > c.to+1 {
			c.anchor = at - 1
		}
		return true
	}
	return c.kind == 0 && (c.code >= 0 || c.follow >= 0)
}

// guessHyperlink takes the type that most anchors belong to, if no known word for a link is there.
func (c *Columns) guessHyperlink(rows []textfile.Row) {
	anchors := map[string]int{}
	for _, row := range rows {
		kind := key(row.Cell(c.kind))
		if meaningOf(kind) == hyperlink {
			c.hyperlink = ""
			return
		}
		if meaningOf(kind) == unknown && row.Cell(c.anchor) != "" {
			anchors[kind]++
		}
		if anchors[kind] > anchors[c.hyperlink] {
			c.hyperlink = kind
		}
	}
}

func (c *Columns) truthColumn(rows []textfile.Row, names string) int {
	if at := c.find(names); all(rows, at, isTruth) {
		return at
	}
	return -1
}

// all reports that a column has filled cells, and that all of those pass a test.
func all(rows []textfile.Row, at int, passes func(cell string) bool) bool {
	isFilled := false
	for _, row := range rows {
		if cell := row.Cell(at); cell != "" && !passes(cell) {
			return false
		} else if cell != "" {
			isFilled = true
		}
	}
	return isFilled
}

func holdsURLs(rows []textfile.Row, at int) bool {
	urls := 0
	for _, row := range rows {
		if cell := strings.ToLower(row.Cell(at)); strings.HasPrefix(cell, "http://") || strings.HasPrefix(cell, "https://") {
			urls++
		}
	}
	return urls > 0 && 3*urls >= len(rows)
}
