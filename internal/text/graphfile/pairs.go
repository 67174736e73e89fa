package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

var (
	pairsStart = regexp.MustCompile(`^(\d+\s*)?\([^(),;]+[,;][^(),;]+\)\s*($|[(,;])`)
	nextPair   = regexp.MustCompile(`^\(([^(),;]+)[,;]([^(),;]+)\)`)
)

func looksLikePairs(data []string) bool {
	return slices.ContainsFunc(data[:min(2, len(data))], pairsStart.MatchString) ||
		len(data) > 1 && strings.Trim(data[0], "0123456789") == "" && strings.HasPrefix(data[1], "(")
}

// readPairs reads the number of pages, and then links such as "(A, B) (B, C)".
func (r *reader) readPairs() error {
	r.file.Format = Pairs
	if r.Weighted {
		return ErrNoWeights
	}
	declared := -1
	between := func(r rune) bool { return textfile.IsSpace(r) || r == ',' || r == ';' }
	for line := range r.lines.All {
		if textfile.IsComment(line.Text) {
			continue
		}
		text := textfile.Trim(line.Text)
		if rest := strings.TrimLeft(text, "0123456789"); rest != text && declared < 0 && r.links.Pages() == 0 {
			declared, _ = strconv.Atoi(text[:len(text)-len(rest)]) // Too large a number only draws the note below.
			text = rest
		}
		for text = strings.TrimLeftFunc(text, between); text != ""; {
			pair := nextPair.FindStringSubmatch(text)
			if pair == nil || textfile.Trim(pair[1]) == "" || textfile.Trim(pair[2]) == "" {
				return line.Errorf("%q is not a pair such as (A, B)", textfile.Line{Text: text}.Excerpt())
			}
			r.link(textfile.Trim(pair[1]), textfile.Trim(pair[2]))
			text = strings.TrimLeftFunc(text[len(pair[0]):], between)
		}
	}
	if declared >= 0 && declared != r.links.Pages() {
		r.Notef("the file declares %d pages and names %d; those that it names are ranked", declared, r.links.Pages())
	}
	return nil
}
