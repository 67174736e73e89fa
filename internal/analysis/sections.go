package analysis

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Section is the pages under one top folder.
type Section struct {
	Name  string  `json:"section"`
	Count int     `json:"count"`
	Rank  float64 `json:"rank"`
}

// Flow is the rank that the links from one section carry to another, or to itself.
type Flow struct {
	From  string  `json:"from"`
	To    string  `json:"to"`
	Links int     `json:"links"`
	Rank  float64 `json:"rank"`
}

// SectionNames names each page's section: its first folder below the one that
// all pages share, after its host if that is not the start page's. It is nil
// where pages are not named by URLs or paths.
func (s *Subject) SectionNames() []string {
	paths, site := make([]string, s.Graph.Pages()), weburl.SiteOf(s.Graph.Names[0], false)
	var common string
	for page, name := range s.Graph.Names {
		switch isURL := strings.Contains(name, "://"); {
		case isURL && site.Holds(name):
			name = cmp.Or(weburl.Path(name), "/")
		case isURL:
			paths[page] = weburl.Host(name) + "/"
			continue
		case !strings.HasPrefix(name, "/"):
			return nil
		}
		if paths[page], _, _ = strings.Cut(name, "?"); page == 0 {
			common = paths[0][:strings.LastIndexByte(paths[0], '/')+1]
		}
		for !strings.HasPrefix(paths[page], common) {
			common = common[:strings.LastIndexByte(strings.TrimSuffix(common, "/"), '/')+1]
		}
	}
	for page, path := range paths {
		if rest, below := strings.CutPrefix(path, common); below {
			paths[page] = s.sectionOf(page, common, rest)
		}
	}
	return paths
}

// datedSection holds the pages in dated folders that name no category, such as a month's archive.
const datedSection = "(by date)"

var dateFolder = regexp.MustCompile(`^(19|20)\d\d([-_]?\d\d){0,2}/$`)

// sectionOf takes a page's first folder, unless that is only a date, or holds
// nothing but the page. Then it takes the category that the page names.
func (s *Subject) sectionOf(page int, common, rest string) string {
	folder := rest[:strings.IndexByte(rest, '/')+1]
	if s.Site == nil || s.Site.Pages[page].Kind == "" {
		return common + folder
	}
	category, isDated := s.Site.Pages[page].Category, dateFolder.MatchString(folder)
	switch {
	case category != "" && (isDated || folder == rest || folder == ""):
		return category
	case isDated:
		return datedSection
	}
	return common + folder
}

func (s *Subject) sectionFlows() ([]Section, []Flow) {
	sections, flows := []Section{}, []Flow{}
	names := s.SectionNames()
	sectionAt, flowAt, of := map[string]int{}, map[[2]int]int{}, make([]int, len(names))
	for page, name := range names {
		if _, known := sectionAt[name]; !known {
			sectionAt[name], sections = len(sections), append(sections, Section{Name: name})
		}
		of[page] = sectionAt[name]
		sections[of[page]].Count++
		sections[of[page]].Rank += s.Ranks[page]
	}
	for page := range names {
		for source, part := range s.Graph.LinksInto(page) {
			pair := [2]int{of[source], of[page]}
			at, known := flowAt[pair]
			if !known {
				at, flowAt[pair], flows = len(flows), len(flows), append(flows, Flow{From: names[source], To: names[page]})
			}
			flows[at].Links++
			flows[at].Rank += s.carried(source, part)
		}
	}
	slices.SortStableFunc(sections, func(a, b Section) int { return cmp.Compare(b.Rank, a.Rank) })
	slices.SortStableFunc(flows, func(a, b Flow) int { return cmp.Compare(b.Rank, a.Rank) })
	return sections, flows
}
