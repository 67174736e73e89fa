package htmlscan

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// Declared is what a page says of itself for machines to read.
type Declared struct {
	// Types are the schema.org types in its JSON-LD and microdata, such as "NewsArticle", each once.
	Types []string
	// OpenGraph is its og:type.
	OpenGraph string
	// Section is from its metadata, and Trail the names in its breadcrumbs.
	Section string
	Trail   []string
}

const mostDeclared = 50

var (
	ldType    = regexp.MustCompile(`^"@type"\s*:\s*(\[[^\]]*\]|"[^"]*")`)
	ldWord    = regexp.MustCompile(`(\w+)"`)
	ldSection = regexp.MustCompile(`"articleSection"\s*:\s*\[?\s*("(?:[^"\\]|\\.)*")`)
	ldName    = regexp.MustCompile(`"name"\s*:\s*("(?:[^"\\]|\\.)*")`)
)

// addJSONLD searches in place of parsing, because much of the JSON-LD on the web is not valid JSON.
func (d *Declared) addJSONLD(text string) {
	for rest := text; ; rest = rest[1:] {
		at := strings.Index(rest, `"@type"`)
		if at < 0 {
			break
		}
		rest = rest[at:]
		for _, word := range ldWord.FindAllStringSubmatch(submatch(ldType, rest), -1) {
			d.addType(word[1])
		}
	}
	d.Section = cmp.Or(d.Section, unquote(submatch(ldSection, text)))
	if _, list, found := strings.Cut(text, `BreadcrumbList"`); found && d.Trail == nil {
		list, _, _ = strings.Cut(list, "}]")
		for _, name := range ldName.FindAllStringSubmatch(list, mostDeclared) {
			d.Trail = append(d.Trail, unquote(name[1]))
		}
	}
}

// addType takes a type's name or its URL.
func (d *Declared) addType(name string) {
	name = strings.TrimSpace(name[strings.LastIndexByte(name, '/')+1:])
	if name != "" && len(d.Types) < mostDeclared && !slices.Contains(d.Types, name) {
		d.Types = append(d.Types, name)
	}
}

func (d *Declared) addMeta(t *Token) {
	switch cmp.Or(t.Get("property"), t.Get("name"), t.Get("itemprop")) {
	case "og:type":
		d.OpenGraph = strings.ToLower(strings.TrimSpace(t.Get("content")))
	case "article:section", "articleSection":
		d.Section = cmp.Or(d.Section, tidy(t.Get("content")))
	}
}

func unquote(quoted string) (text string) {
	_ = json.Unmarshal([]byte(quoted), &text) // What does not parse names nothing.
	return tidy(html.UnescapeString(text))
}
