package graphfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/siterank/siterank/internal/text/textfile"
)

// role is the end of a link that a column's name stands for.
type role int

const (
	noRole role = iota
	source
	target
)

const endNoun = `(?:page|node|vertex|url|uri|link|id|name|address|article|title|seite)`

// The usual names are as good as proof of a header. They are matched without their spaces and marks.
var (
	usualSource = usualName(`source|from|src|origin|referr?er|referring|parent|start|quelle?|von`, `1|a`)
	usualTarget = usualName(`target|to|dst|dest|destination|tgt|child|end|ziel|nach`, `2|b`)
)

// usualName matches such names as "source", "From URL", "FromNodeId" and "node1".
func usualName(words, marks string) *regexp.Regexp {
	return regexp.MustCompile(`^(?:` + endNoun + `*(?:` + words + `)` + endNoun + `*|(?:node|vertex|id)(?:` + marks + `))$`)
}

var (
	sourceWords = strings.Fields(`source src origin referrer referer referring parent start linking citing citer follower sender caller
		prev previous subject inlink backlink quelle quell fuente origen origine sorgente fonte origem bron źródło kaynak источник
		ソース リンク元 来源 源 출처`)
	targetWords = strings.Fields(`target tgt dst dest destination child end linked cited followee followed following receiver recipient callee
		curr next object outlink href ziel cible destino destinazione bestemming doel cel hedef назначение цель リンク先 宛先 目标 대상`)
	// A preposition outweighs the other words: "linked from" and "cited by" name a source.
	sourcePrepositions = strings.Fields(`from by von desde van откуда`)
	targetPrepositions = strings.Fields(`to nach vers hacia naar куда`)

	// nouns name the things that links join, and say nothing of the direction.
	nouns = strings.Fields(`page pages node vertex url urls uri link links id name address article title domain host hostname site website user
		account handle paper friend person column col field head tail winner loser seite adresse lien página pagina enlace de di`)
	// measures name a column that holds something about a link, and never an end.
	measures = strings.Fields(`weight weights count value score time timestamp date year rating clicks impressions views index row status code type anchor text`)
)

// wordsOf parts a name such as "FromNode_id2" into from, node and id.
func wordsOf(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(norm.NFC.String(spaced.String()), func(r rune) bool { return !unicode.IsLetter(r) })
}

func hasWord(words, wanted []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
}

// heading is what a column's name says.
type heading struct {
	role role
	// isUsual is set for a name such as "Source URL", and isBare for one that is only "source".
	isUsual, isBare bool
	// rest has the words that do not give its role, and isKnown is set if those are all nouns.
	rest      string
	isKnown   bool
	isMeasure bool
}

func headingOf(name string) heading {
	if shapeOf(name) == address || len(name) > 100 {
		return heading{}
	}
	key, words := textfile.Key(name), wordsOf(name)
	h := heading{isUsual: usualSource.MatchString(key) || usualTarget.MatchString(key), isMeasure: hasWord(words, measures)}
	switch {
	case usualSource.MatchString(key):
		h.role = source
	case usualTarget.MatchString(key):
		h.role = target
	default:
		h.role = cmp.Or(roleBy(words, sourcePrepositions, targetPrepositions), roleBy(words, sourceWords, targetWords))
	}
	rest := slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return slices.Contains(slices.Concat(sourceWords, targetWords, sourcePrepositions, targetPrepositions), word)
	})
	h.rest, h.isBare = strings.Join(rest, " "), h.role != noRole && len(rest) == 0
	h.isKnown = len(words) > 0 && !slices.ContainsFunc(rest, func(word string) bool { return !slices.Contains(nouns, word) })
	return h
}

func roleBy(words, ofSources, ofTargets []string) role {
	switch isSource, isTarget := hasWord(words, ofSources), hasWord(words, ofTargets); {
	case isSource == isTarget:
		return noRole
	case isSource:
		return source
	}
	return target
}
