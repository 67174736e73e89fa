package pagekind

import (
	"strings"

	"github.com/siterank/siterank/internal/web/htmlscan"
)

// Category returns the part of its site that a story says it belongs to, or "".
// It goes by the story's metadata, then by a link to its category, and then by
// the step after the home page in its breadcrumbs.
func Category(doc *htmlscan.Document) string {
	if doc.Declared.Section != "" {
		return doc.Declared.Section
	}
	var trail []string
	for _, link := range doc.Links {
		if link.IsLabel && htmlscan.HasWord(link.Rel, "category") {
			return link.Text
		}
		if link.InBreadcrumb {
			trail = append(trail, link.Text)
		}
	}
	// A declared trail ends with the page itself, which a trail of links leaves out.
	if declared := doc.Declared.Trail; len(declared) > 2 {
		return declared[1]
	}
	if len(trail) > 1 && !strings.HasPrefix(doc.Title, trail[1]) {
		return trail[1]
	}
	return ""
}
