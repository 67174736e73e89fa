package main

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"

	"github.com/siterank/siterank/layers"
)

// newspaper is a site of so many stories. Each has a menu of 30 tag pages, links
// to 6 stories within 200 of its own number and to 2 of any age, and 3 tags.
// There is a tag page for every 50 stories, which lists them.
type newspaper struct{ stories int }

const storiesPerTag = 50

func (n newspaper) tags() int { return n.stories / storiesPerTag }

func (n newspaper) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	kind, text, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	number, err := strconv.Atoi(text)
	var body []byte
	switch {
	case r.URL.Path == "/index.html":
		body = n.tagPage(0)
	case err == nil && kind == "tag":
		body = n.tagPage(number)
	case err == nil && kind == "story":
		body = n.story(number)
	default:
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "text/html")
	_, _ = w.Write(body) // The crawl may have ended.
}

func (n newspaper) head(kind string, number int) []byte {
	const menu = 30
	body := fmt.Appendf(make([]byte, 0, 4096), "<!doctype html><title>%s %d</title><nav>", kind, number)
	for tag := range min(menu, n.tags()) {
		body = appendLink(body, "tag", tag)
	}
	return append(body, "</nav><main>"...)
}

func (n newspaper) tagPage(number int) []byte {
	body := n.head("Tag", number)
	for i := range storiesPerTag {
		body = appendLink(body, "story", number+i*n.tags())
	}
	return body
}

func (n newspaper) story(number int) []byte {
	const related, reach, anyAge, otherTags = 6, 200, 2, 2
	rng := rand.New(rand.NewPCG(uint64(number), 1))
	body := append(n.head("Story", number), "<article><p>"...)
	body = append(body, strings.Repeat("The council met again, and again it came to no decision. ", 20)...)
	for range related {
		body = appendLink(body, "story", (number+n.stories+rng.IntN(2*reach+1)-reach)%n.stories)
	}
	for range anyAge {
		body = appendLink(body, "story", rng.IntN(n.stories))
	}
	body = appendLink(body, "tag", number%n.tags())
	for range otherTags {
		body = appendLink(body, "tag", rng.IntN(n.tags()))
	}
	return body
}

func appendLink(body []byte, kind string, number int) []byte {
	text := strconv.Itoa(number)
	for _, part := range [...]string{`<a href="/`, kind, "/", text, `">`, kind, " ", text, "</a>\n"} {
		body = append(body, part...)
	}
	return body
}

// wikispeedia serves the graph of that name as a site. Its start page links to the first article.
func wikispeedia() (files, error) {
	name, err := publicGraph("wikispeedia.tsv.gz")
	if err != nil {
		return nil, err
	}
	graph, err := layers.Open(name, layers.ReadOptions{})
	if err != nil {
		return nil, err
	}
	site, outward := files{"/index.html": []byte(`<a href="/0.html">Start</a>`)}, graph.Reversed()
	for page := range graph.Pages() {
		body := fmt.Appendf(nil, "<!doctype html><title>Article %d</title><main>", page)
		for _, target := range outward.Into(page) {
			body = fmt.Appendf(body, "<p>It has to do with <a href=\"/%d.html\">article %[1]d</a>, in more than one way.", target)
		}
		site[fmt.Sprintf("/%d.html", page)] = body
	}
	return site, graph.Close()
}
