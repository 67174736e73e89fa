package graphfile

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
func (r *reader) readAdjacency() error {
	r.file.Format = Adjacency
	if r.Weighted {
		return ErrNoWeights
	}
	for line := range r.lines.All {
		if textfile.IsComment(line.Text) {
			continue
		}
		var from int32
		for i, word := range adjacentNames(line.Text) {
			name, startsPage := strings.CutSuffix(word, ":")
			switch {
			case name == "" && i == 0:
				return line.Errorf("%q names no page before its colon", line.Excerpt())
			case name == "":
			case startsPage || i == 0:
				from = r.links.Page(name)
			default:
				r.links.Add(from, r.links.Page(name), 1)
			}
		}
	}
	return nil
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
