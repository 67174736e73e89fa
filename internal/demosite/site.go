// Package demosite is a small, made-up newspaper. It is the same on every run.
package demosite

import (
	"fmt"
	"html/template"
	"math/rand/v2"
	"slices"
	"strings"
)

// Site holds the pages by path.
type Site struct {
	pages     map[string]*article
	redirects map[string]string
	menu      []link
	files     map[string][2]string // type and content
}

// article is any page of the site.
type article struct {
	path, title string
	paragraphs  []string
	links       []link
	ads         template.HTML
	// app takes the place of the page's text.
	app    template.HTML
	status int  // if not 200
	bare   bool // it has no menu
	// isList says so in its markup, as publishing systems do for fronts and archives.
	isList bool
}

type link struct{ Href, Text, Rel string }

func (a *article) linkTo(targets ...*article) {
	for _, target := range targets {
		a.links = append(a.links, link{Href: target.path, Text: target.title})
	}
}

const (
	storiesPerSection = 64
	storiesPerList    = 12
)

// New builds the site.
func New() *Site {
	s := &Site{pages: map[string]*article{}, redirects: map[string]string{}, files: map[string][2]string{}}
	rng := rand.New(rand.NewPCG(2018, 85))
	home := s.add(rng, "/", "The Harbour Courier", 3)
	home.isList = true
	s.add(rng, "/about/", "About the Courier", 5).links = []link{
		{Href: "/media-kit.pdf", Text: "Media kit"}, {Href: "/contact", Text: "Contact"},
		{Href: "/account/", Text: "Sign in", Rel: "nofollow"}, {Href: "https://press-council.example/", Text: "Press council"},
	}
	s.add(rng, "/contact/", "Contact the newsroom", 3)
	s.redirects["/contact"] = "/contact/"

	tags := make([]*article, len(subjects))
	for i, subject := range subjects {
		tags[i] = s.add(rng, "/tag/"+slug(subject)+"/", "Stories about "+subject, 3)
		tags[i].isList = true
	}
	var all []*article
	for _, section := range sections {
		s.menu = append(s.menu, link{Href: "/" + slug(section) + "/", Text: section})
		stories := s.addSection(rng, section, tags)
		home.linkTo(stories[:2]...)
		all = append(all, stories...)
	}
	for i, story := range all {
		// Squaring favours the newer stories of each section, as editors do.
		pick := rng.IntN(len(sections))*storiesPerSection + int(rng.Float64()*rng.Float64()*storiesPerSection)
		story.linkTo(all[pick], all[(i+1)%len(all)])
	}
	s.addWear(all)
	s.plantProblems(rng)
	s.addEvents(rng)
	s.addTrending(rng)
	s.addFiles()
	return s
}

func (s *Site) add(rng *rand.Rand, path, title string, paragraphs int) *article {
	a := &article{path: path, title: title}
	for range paragraphs {
		a.paragraphs = append(a.paragraphs, paragraph(rng))
	}
	s.pages[path] = a
	return a
}

func (s *Site) addSection(rng *rand.Rand, section string, tags []*article) []*article {
	var stories []*article
	for i := range storiesPerSection {
		subject := rng.IntN(len(subjects))
		title := headline(rng, subjects[subject])
		story := s.add(rng, fmt.Sprintf("/%s/%d-%s", slug(section), i+1, slug(title)), title, 6+rng.IntN(4))
		story.ads = template.HTML(sectionAds[section])
		story.linkTo(tags[subject])
		tags[subject].linkTo(story)
		stories = append(stories, story)
	}
	var previous *article
	for number, listed := range slices.Collect(slices.Chunk(stories, storiesPerList)) {
		path, title := "/"+slug(section)+"/", section
		if previous != nil {
			path, title = fmt.Sprintf("%spage/%d", path, number+1), fmt.Sprintf("%s, page %d", section, number+1)
		}
		list := s.add(rng, path, title, 3)
		list.ads, list.isList = template.HTML(sectionAds[section]), true
		list.linkTo(listed...)
		if previous != nil {
			previous.linkTo(list)
			list.linkTo(previous)
		}
		previous = list
	}
	return stories
}

// addWear adds what years leave on a site: moved stories and dead links.
func (s *Site) addWear(stories []*article) {
	for i := 0; i < len(stories); i += 48 {
		old := fmt.Sprintf("/story.php?id=%d", i)
		s.redirects[old] = stories[i+5].path
		stories[i].links = append(stories[i].links, link{Href: old, Text: "Our earlier report"})
	}
	for i := 1; i < len(stories); i += 32 {
		gone := []string{"/news/special-report", "/travel/ferry-timetable", "/sport/live"}[i%3]
		stories[i].links = append(stories[i].links, link{Href: gone, Text: "More on this"})
	}
}

func slug(title string) string { return strings.ReplaceAll(strings.ToLower(title), " ", "-") }
