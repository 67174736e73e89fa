package layers

import (
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

// looksLikeAdjacency spots lists written as "A: B C".
func looksLikeAdjacency(data []string) bool {
	return !slices.ContainsFunc(data, func(text string) bool {
		name, rest, found := strings.Cut(text, ":")
		return !found || strings.ContainsAny(name, "\t,; ") || rest != "" && rest[0] != ' ' && rest[0] != '\t'
	})
}

// readAdjacency reads a page and its targets from each line. After "A: B C" a
// semicolon starts another page.
func readAdjacency(lines *textfile.Lines, _ ReadOptions) (*Graph, error) {
	c := newCollector()
	for line := range lines.All {
		if textfile.IsComment(line.Text) {
			continue
		}
		var from string
		for i, name := range adjacentNames(line.Text) {
			if name, starts := strings.CutSuffix(name, ":"); name == "" && i == 0 {
				return nil, line.Errorf("%q names no page before its colon", line.Excerpt())
			} else if name != "" && (starts || i == 0) {
				from = name
				c.page(from)
			} else if name != "" {
				c.link(from, name)
			}
		}
	}
	return c.graph(), nil
}

// adjacentNames splits at spaces, commas and semicolons, but not inside an address.
func adjacentNames(text string) (names []string) {
	for field := range strings.FieldsFuncSeq(text, textfile.IsSpace) {
		if strings.Count(field, "://") == 1 {
			names = append(names, strings.Trim(field, `,;"`))
			continue
		}
		names = slices.AppendSeq(names, strings.FieldsFuncSeq(field, func(r rune) bool { return r == ',' || r == ';' || r == '"' }))
	}
	return names
}
