package layers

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
func readPairs(lines *textfile.Lines, o ReadOptions) (*Graph, error) {
	c, declared := newCollector(), -1
	between := func(r rune) bool { return textfile.IsSpace(r) || r == ',' || r == ';' }
	for line := range lines.All {
		if textfile.IsComment(line.Text) {
			continue
		}
		text := textfile.Trim(line.Text)
		if rest := strings.TrimLeft(text, "0123456789"); rest != text && declared < 0 && len(c.links) == 0 {
			declared, _ = strconv.Atoi(text[:len(text)-len(rest)]) // too large a number only draws the note below
			text = rest
		}
		for text = strings.TrimLeftFunc(text, between); text != ""; {
			pair := nextPair.FindStringSubmatch(text)
			if pair == nil || textfile.Trim(pair[1]) == "" || textfile.Trim(pair[2]) == "" {
				return nil, line.Errorf("%q is not a pair such as (A, B)", textfile.Line{Text: text}.Excerpt())
			}
			c.link(textfile.Trim(pair[1]), textfile.Trim(pair[2]))
			text = strings.TrimLeftFunc(text[len(pair[0]):], between)
		}
	}
	if declared >= 0 && declared != len(c.names) {
		o.notef("the file declares %d pages and names %d; those that it names are ranked", declared, len(c.names))
	}
	return c.graph(), nil
}
