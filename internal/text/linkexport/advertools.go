package linkexport

import (
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/text/textfile"
)

// listColumns are those of advertools' crawl, in which a row is a page, and a cell lists its links.
type listColumns struct {
	nofollow int
	// template has the lists of the links in the page's nav, header and footer.
	template []int
}

const listSeparator = "@@"

// RecogniseCrawl spots the table that advertools' crawl function writes.
func RecogniseCrawl(table *textfile.Table) (*Columns, bool) {
	first := table.Sample(1)
	if len(first) == 0 {
		return nil, false
	}
	c := &Columns{Tool: Advertools, names: first[0].Cells}
	c.from, c.to, c.anchor, c.sourceCode = c.find("url"), c.find("linksurl"), c.find("linkstext"), c.find("status")
	c.lists = &listColumns{nofollow: c.find("linksnofollow")}
	for _, name := range []string{"navlinksurl", "headerlinksurl", "footerlinksurl"} {
		if at := c.find(name); at >= 0 {
			c.lists.template = append(c.lists.template, at)
		}
	}
	return c, c.from >= 0 && c.to >= 0
}

func (r *reading) readPage(row textfile.Row) {
	from := r.spell(row.Cell(r.from))
	if from == "" {
		r.passOver(row)
		return
	}
	r.read++
	r.page(from)
	r.answers[from] = answered
	if code, found := codeOf(row.Cell(r.sourceCode)); found {
		r.Statuses[from] = code
	}
	list := func(at int) textfile.Row { return textfile.Row{Cells: strings.Split(row.Cell(at), listSeparator)} }
	// A URL stands in the content if the page has it more often than its template does.
	inContent := map[string]int{}
	for _, raw := range list(r.to).Cells {
		inContent[raw]++
	}
	for _, at := range r.lists.template {
		for _, raw := range list(at).Cells {
			inContent[raw]--
		}
	}
	anchors, nofollows := list(r.anchor), list(r.lists.nofollow)
	for i, raw := range list(r.to).Cells {
		link := page.Link{URL: r.spell(raw), Anchor: strings.Clone(textfile.Trim(anchors.Cell(i)))}
		link.Nofollow = slices.Contains(saysTrue, key(nofollows.Cell(i)))
		if r.lists.template != nil && inContent[raw] > 0 {
			link.ContentPlace = int32(i + 1)
		}
		if link.URL != "" {
			r.addLink(from, link)
		}
	}
}
