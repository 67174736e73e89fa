package layers

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/text/textfile"
	"github.com/siterank/siterank/internal/web/weburl"
)

// screamingFrog reads an "All Inlinks" or "All Outlinks" export as a crawl, so
// that it goes through the link model.
type screamingFrog struct {
	columns
	kind, code, status, follow, rel int

	site    page.Site
	pages   map[string]*page.Page
	places  map[[2]string]int // of each link on its page
	answers map[string]answer // by destination
	spelt   map[string]string
}

// answer is what the export says of a link's destination.
type answer int

const (
	notFetched answer = iota
	answered
	redirected
)

func screamingFrogColumns(c columns) (*screamingFrog, bool) {
	s := &screamingFrog{
		columns: c, kind: c.find("type"), code: c.find("statuscode"), status: c.find("status"), follow: c.find("follow"), rel: c.find("rel"),
		pages: map[string]*page.Page{}, places: map[[2]string]int{}, answers: map[string]answer{}, spelt: map[string]string{},
	}
	return s, s.kind >= 0 && c.find("destination") >= 0 && (s.code >= 0 || s.follow >= 0 || c.find("anchor") >= 0)
}

func (s *screamingFrog) read(table *textfile.Table, o ReadOptions) (*Graph, error) {
	ignored := 0
	for row := range table.Rows {
		kind := textfile.Key(row.Cell(s.kind))
		isLink := kind == "hyperlink" || kind == "href" || kind == "ahref"
		if !isLink && kind != "httpredirect" && kind != "redirect" {
			ignored++
			continue
		}
		from, to := s.spell(row.Cell(s.from)), s.spell(row.Cell(s.to))
		if from == "" || row.Cell(s.to) == "" {
			return nil, row.Errorf("%q is not a link: a source URL and a destination are needed", row.Excerpt())
		}
		if to == "" { // mailto: and the like
			continue
		}
		s.answers[to] = max(s.answers[to], s.answerIn(row))
		if isLink {
			s.addLink(from, to, row)
		} else if from != to {
			s.site.Redirects = append(s.site.Redirects, page.Redirect{From: from, To: to})
		}
	}
	if len(s.site.Pages) == 0 {
		return nil, errors.New("this Screaming Frog export has no hyperlink rows: export All Inlinks or All Outlinks")
	}
	host := s.applyScope()
	unknown := s.addDeadEnds(o.Nofollow)
	o.notef("read as a Screaming Frog export of %s; %d rows that are not hyperlinks were ignored", host, ignored)
	if unknown > 0 {
		o.notef("%d URLs redirect to where the export does not say, so links to them lose their share", unknown)
	}
	return FromSite(&s.site, o.Nofollow), nil
}

func (s *screamingFrog) spell(raw string) string {
	url, known := s.spelt[raw]
	if !known {
		url, _ = weburl.Absolute(raw) // empty if it is no web address
		url = weburl.DefaultTracking().Strip(url)
		s.spelt[strings.Clone(raw)] = url
	}
	return url
}

func (s *screamingFrog) answerIn(row textfile.Row) answer {
	code, err := strconv.ParseFloat(strings.Replace(row.Cell(s.code), ",", ".", 1), 64)
	switch {
	case s.code < 0:
		return answered
	case err != nil || strings.Contains(strings.ToLower(row.Cell(s.status)), "robots"):
		return notFetched
	case code >= 300 && code < 400:
		return redirected
	}
	return answered
}

func (s *screamingFrog) page(url string) *page.Page {
	p := s.pages[url]
	if p == nil {
		p = &page.Page{URL: url}
		s.pages[url], s.site.Pages = p, append(s.site.Pages, p)
	}
	return p
}

// A spreadsheet saves "false" in its own language.
var saysFalse = []string{"false", "0", "no", "n", "nofollow", "falsch", "faux", "falso", "onwaar"}

func (s *screamingFrog) addLink(from, to string, row textfile.Row) {
	p := s.page(from)
	if from == to {
		return
	}
	link := page.Link{URL: to, Nofollow: slices.Contains(saysFalse, textfile.Key(row.Cell(s.follow)))}
	for word := range strings.FieldsSeq(strings.ToLower(row.Cell(s.rel))) {
		link.Nofollow = link.Nofollow || word == "nofollow" || word == "ugc" || word == "sponsored"
	}
	if place, seen := s.places[[2]string{from, to}]; seen {
		p.Links[place].Merge(link)
	} else {
		s.places[[2]string{from, to}], p.Links = len(p.Links), append(p.Links, link)
	}
}

// applyScope keeps the site that holds the most pages, and returns its host.
func (s *screamingFrog) applyScope() string {
	counts, main := map[weburl.Site]int{}, s.site.Pages[0].URL
	for _, p := range s.site.Pages {
		site := weburl.SiteOf(p.URL, false)
		if counts[site]++; counts[site] > counts[weburl.SiteOf(main, false)] {
			main = p.URL
		}
	}
	scope := weburl.SiteOf(main, false)
	s.site.Pages = slices.DeleteFunc(s.site.Pages, func(p *page.Page) bool { return !scope.Holds(p.URL) })
	for _, p := range s.site.Pages {
		for i := range p.Links {
			p.Links[i].External = !scope.Holds(p.Links[i].URL)
		}
	}
	for i, hop := range s.site.Redirects {
		s.site.Redirects[i].External = !scope.Holds(hop.To)
	}
	for url := range s.answers {
		if !scope.Holds(url) {
			delete(s.answers, url)
		}
	}
	return weburl.Host(main)
}

// addDeadEnds adds the fetched pages that hold no link. It returns the number
// of redirects whose end is unknown.
func (s *screamingFrog) addDeadEnds(nofollow page.Nofollow) int {
	ends, unknown := s.site.RedirectEnds(), map[string]bool{}
	for _, p := range s.site.Pages {
		for _, link := range p.Links {
			if end, redirects := ends[link.URL]; redirects {
				link.URL = end
			}
			if nofollow.Passes(link) && s.answers[link.URL] == answered {
				s.page(link.URL)
			} else if s.answers[link.URL] == redirected && s.pages[link.URL] == nil {
				unknown[link.URL] = true
			}
		}
	}
	return len(unknown)
}
