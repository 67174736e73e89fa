package htmlscan

import (
	"hash/maphash"
	"strings"
)

// zone is the sort of place in which a link or a text stands.
type zone uint8

const (
	unmarked zone = iota
	// A landmark or an ARIA role is certain. A class name or an id is only likely,
	// as a wrapper of the whole page may well be called "sidebar-left".
	certainMain
	likelyMain
	certainTemplate
	likelyTemplate
	zoneCount
)

// containers are the elements that can open a zone. Browsers need their end tags, so pages have them.
func containerNumber(name string) int {
	switch name {
	case "div":
		return 0
	case "ul":
		return 1
	case "section":
		return 2
	case "nav":
		return 3
	case "ol":
		return 4
	case "header":
		return 5
	case "footer":
		return 6
	case "aside":
		return 7
	case "main":
		return 8
	case "article":
		return 9
	case "table":
		return 10
	case "dialog":
		return 11
	}
	return -1
}

const containerCount = 12

// zones follows which zone the scan is in, without a tree: it counts the open
// containers of each name, and stacks only those that say something.
type zones struct {
	depths [containerCount]int
	marks  []mark
	mark
	// recent has what the latest class lists said. A page repeats a few of them over and over.
	recent [64]namingOf
}

type namingOf struct {
	list        string
	isSectioned bool
	says        naming
}

func (z *zones) naming(list string) naming {
	if list == "" {
		return 0
	}
	slot := &z.recent[maphash.String(seed, list)%uint64(len(z.recent))]
	if slot.list != list || slot.isSectioned != z.isSectioned {
		*slot = namingOf{list: list, isSectioned: z.isSectioned, says: zoneByNames(list, z.isSectioned)}
	}
	return slot.says
}

// mark is the state inside an open container.
type mark struct {
	container, depth int
	zone             zone
	// isSectioned is set inside an article, a section or the main content, where a header is no landmark.
	isSectioned  bool
	isBreadcrumb bool
}

func (z *zones) open(t *Token, container int) {
	z.depths[container]++
	inner := z.mark
	var role, id, class, label string
	for _, a := range t.Attributes {
		switch a.Name {
		case "role":
			role = a.Raw
		case "id":
			id = a.Raw
		case "class":
			class = a.Raw
		case "aria-label":
			label = a.Raw
		}
	}
	named := z.naming(class) | zoneByName(id, z.isSectioned)
	switch certain := z.landmark(t.Name, role); {
	case certain != unmarked:
		inner.zone = certain
	case z.zone == certainTemplate:
	case t.Name == "article" && z.zone == likelyTemplate && z.isSectioned: // It is a comment, or a teaser in a widget.
	case t.Name == "article" || named == namesMain:
		if z.zone != certainMain {
			inner.zone = likelyMain
		}
	case named&namesTemplate != 0:
		inner.zone = likelyTemplate
	}
	inner.isSectioned = z.isSectioned || t.Name == "article" || t.Name == "section" || inner.zone == certainMain
	inner.isBreadcrumb = z.isBreadcrumb || named&namesBreadcrumb != 0 || strings.Contains(label, "readcrumb")
	if inner != z.mark {
		z.marks = append(z.marks, z.mark)
		inner.container, inner.depth = container, z.depths[container]
		z.mark = inner
	}
}

// close also ends the marks of any containers that were left open inside this one.
func (z *zones) close(container int) {
	const mostLeftOpen = 8
	depth := z.depths[container]
	if depth == 0 {
		return
	}
	z.depths[container]--
	current := z.mark
	for i := len(z.marks); i > max(0, len(z.marks)-mostLeftOpen); i-- {
		if current.container == container && current.depth == depth {
			z.mark, z.marks = z.marks[i-1], z.marks[:i-1]
			return
		}
		current = z.marks[i-1]
	}
}

func (z *zones) landmark(name, role string) zone {
	switch role {
	case "main":
		return certainMain
	case "navigation", "banner", "contentinfo", "complementary", "search", "menu", "menubar", "dialog":
		return certainTemplate
	}
	switch name {
	case "main":
		return certainMain
	case "nav", "aside", "dialog":
		return certainTemplate
	case "header", "footer":
		if !z.isSectioned {
			return certainTemplate
		}
	}
	return unmarked
}

// naming is what an element's class names say of it.
type naming uint8

const (
	namesMain naming = 1 << iota
	namesTemplate
	namesBreadcrumb
)

func zoneByNames(list string, isSectioned bool) (says naming) {
	for list != "" {
		end := 0
		for end < len(list) && list[end] > ' ' {
			end++
		}
		says |= zoneByName(list[:end], isSectioned)
		list = list[min(end+1, len(list)):]
	}
	return says
}

func zoneByName(name string, isSectioned bool) naming {
	switch name {
	case "":
		return 0
	case "main", "content", "main-content", "maincontent", "mainContent", "entry-content", "post-content", "article-content",
		"article-body", "articleBody", "post-body", "story-body", "hentry":
		return namesMain
	}
	return zoneByWords(name, isSectioned)
}

// endWords returns the first and the last word of a name.
func endWords(name string) (first, last string) {
	end, start := 0, len(name)
	for end < len(name) && name[end] != '-' && name[end] != '_' {
		end++
	}
	for start > 0 && name[start-1] != '-' && name[start-1] != '_' {
		start--
	}
	return name[:end], name[start:]
}

// zoneByWords goes by the first and the last word of a name such as "site-footer".
func zoneByWords(name string, isSectioned bool) (says naming) {
	const longestWord = len("breadcrumbs")
	first, last := endWords(name)
	switch first {
	case "has", "with", "no", "is", "tag", "category", "content", "layout", "elementor", "entry", "post", "article", "card", "table":
		// These describe the content, or what stands beside it. A story's comments are still no part of it.
		if last != "comments" {
			return 0
		}
	}
	for _, word := range [...]string{first, last} {
		if len(word) > longestWord {
			continue
		}
		switch strings.ToLower(word) {
		case "breadcrumb", "breadcrumbs":
			says |= namesTemplate | namesBreadcrumb
		case "nav", "navbar", "navigation", "menu", "mainmenu", "topnav", "subnav", "sidenav", "sidebar", "widget", "widgets", "masthead",
			"topbar", "toolbar", "pagination", "pager", "comments", "share", "sharing", "social", "cookie", "cookies", "colophon",
			"catlinks", "printfooter", "byline":
			says |= namesTemplate
		case "header", "footer":
			if !isSectioned {
				says |= namesTemplate
			}
		}
	}
	return says
}
