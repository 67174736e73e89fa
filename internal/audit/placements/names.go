package placements

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/siterank/siterank/internal/text/textfile"
)

// The names come from the platforms' documentation, and from scripts that read their
// exports. Each pattern is matched against a column's [key].

// kind is how a column of figures is recognised: by the first of its patterns that any name matches.
type kind struct {
	what, flag string
	patterns   []*regexp.Regexp
	// hint matches names that might be meant, but need the user's word.
	hint *regexp.Regexp
}

func whole(alternatives ...string) (patterns []*regexp.Regexp) {
	for _, text := range alternatives {
		patterns = append(patterns, regexp.MustCompile(`^(`+text+`)$`))
	}
	return patterns
}

var (
	impressionsKind = kind{
		what: "impressions", flag: "impressions-column",
		patterns: whole(`(total)?(impr|imps?|impressions?|impressionen|impresiones|impressões|impressioni)|表示回数|インプレッション数?`, `servedads`),
		hint:     regexp.MustCompile(`impr|imps|^views$`),
	}
	// What the advertiser pays comes before what the media cost, which leaves out the fees.
	costKind = kind{
		what: "cost", flag: "cost-column",
		patterns: whole(
			`advertisercost`,
			`totalmediacost`,
			`(total|amount)?(costs?|spend|spent|kosten|ausgaben|coûts?|dépenses|costes?|costo|custo|gasto|spesa)`+
				`(usd|eur|gbp|chf|cad|aud|jpy|€|£)?|費用|ご利用額|ご利用金額`,
			`billablecost`,
			`mediacost(usd|eur|gbp|chf|cad|aud|jpy|€|£)?`),
		hint: regexp.MustCompile(`^(.*revenue.*|.*(cost|spend|spent)(|in.*|micros|cpm|cents))$`),
	}

	// addressNames are in falling order of how exact an address they promise.
	addressNames = whole(
		`(placement|page|site|website|app|publisher|full|content|section|referrer|platzierungs?|プレースメントの)?urls?(publisher|detail|group)?|`+
			`url(de|del|dela|da|do|du|der|des)?(placements?|l’?emplacement|emplacement|emplazamiento|ubicación|posicionamento|canal|posizionamento)`,
		`(placements?|emplacements?|emplazamiento|ubicación|posicionamento|canal|posizionamento|platzierung|プレースメント)(detail|group)?|`+
			`pages?|address|seite`,
		`(site|app|publisher|root)?domain|(site|website|publisher|section)(name|cm360|dcm)?|domaine|dominio|domínio|ドメイン`)
	// An address in a column of such a name is the advertiser's, and no placement.
	advertisersOwn = regexp.MustCompile(`final|landing|destina|display|tracking|click|advertiser|account|campa|kampagne|creative|` +
		`adgroup|lineitem|insertionorder|thumbnail|image|^(item|ad)url|ziel|konto|compte|cuenta|最終|キャンペーン`)

	currencyName = regexp.MustCompile(`^((adv|advertiser|account|partner)?currency(code)?|währung(scode)?|(code(de)?(la)?)?devise|` +
		`(códigode(la)?)?moneda|(códigod[ae])?moeda|(codice(di)?)?valuta|通貨(コード)?)$`)

	// unit is a currency after a name. Any other bracket, such as (micros) or (000s), changes what the figures mean.
	unit = regexp.MustCompile(`\s*(?:[(\[（]|\bin )([A-Z]{3}|\p{Sc}|円|(?i:(?:adv|partner|buyer|account)[\w. ]* currency))[)\]）]?\s*$`)
)

// key drops a unit, as in "Cost (USD)". A rate such as "Impr. (Top) %" keeps its own name.
func key(name string) string {
	if strings.Contains(name, "%") {
		return "rate"
	}
	if unitOf(name) != "" {
		name = unit.ReplaceAllString(name, "")
	}
	return textfile.Key(norm.NFC.String(name))
}

func unitOf(name string) string {
	match := unit.FindStringSubmatch(name)
	if match == nil || strings.HasPrefix(match[1], "CP") { // CPM and CPC are no currencies.
		return ""
	}
	return match[1]
}

// addressTier returns the place in addressNames of the first that a name matches, or -1.
func addressTier(name string) int {
	return slices.IndexFunc(addressNames, func(pattern *regexp.Regexp) bool { return pattern.MatchString(key(name)) })
}

func matching(names []string, pattern *regexp.Regexp) (places []int) {
	for place, name := range names {
		if key(name) != "" && pattern.MatchString(key(name)) {
			places = append(places, place)
		}
	}
	return places
}

var errAmbiguous = errors.New("it is ambiguous")

func ambiguity(what, flag string, names []string, places []int) error {
	return fmt.Errorf("%w which column holds %s (%s): name it, or none, with --%s", errAmbiguous, what, quoted(names, places), flag)
}

func quoted(names []string, places []int) string {
	var list []string
	for _, place := range places {
		list = append(list, strconv.Quote(names[place]))
	}
	return strings.Join(list, ", ")
}

func named(names []string, given string) (int, error) {
	place := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, given) })
	if place < 0 {
		return -1, fmt.Errorf("no column is named %q: the header has %q", given, names)
	}
	return place, nil
}

// find returns the column's place, or -1, and those of its rivals.
func (k kind) find(names []string, given string) (place int, rivals []int, err error) {
	if given == "none" {
		return -1, nil, nil
	}
	if given != "" {
		place, err = named(names, given)
		return place, nil, err
	}
	place = -1
	for _, pattern := range k.patterns {
		places := matching(names, pattern)
		if place < 0 && len(places) > 0 {
			place = preferred(names, places)
			if place < 0 {
				return -1, nil, ambiguity(k.what, k.flag, names, places)
			}
		}
		rivals = append(rivals, slices.DeleteFunc(places, func(other int) bool { return other == place })...)
	}
	if hinted := matching(names, k.hint); place < 0 && len(hinted) > 0 {
		return -1, nil, ambiguity(k.what, k.flag, names, hinted)
	}
	return place, rivals, nil
}

// preferred chooses among the same figure in several currencies the advertiser's. It returns -1 for any other choice.
func preferred(names []string, places []int) int {
	if len(places) == 1 {
		return places[0]
	}
	for _, place := range places {
		if strings.HasPrefix(strings.ToLower(unitOf(names[place])), "adv") {
			return place
		}
	}
	return -1
}
