// Package actions tells a link that changes something, such as one to log out or
// to delete a comment, from a link to a page. It errs on the side of the action:
// a page that is skipped is listed, while a deleted comment is gone.
package actions

import (
	"cmp"
	_ "embed"
	"regexp"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/siterank/siterank/internal/web/weburl"
)

//go:embed actions.yaml
var builtinYAML []byte

// vocabulary is actions.yaml, which explains each field.
type vocabulary struct {
	Parameters, Selectors, Verbs, Objects, Subjects, Labels words

	OrdinaryVerbs words `yaml:"ordinary-verbs"`
	Patterns      []struct {
		Has   string
		Match *regexp.Regexp
	}
}

type words map[string]bool

func (w *words) UnmarshalYAML(node *yaml.Node) error {
	*w = words{}
	for _, item := range node.Content {
		(*w)[item.Value] = true
	}
	return nil
}

var builtin = sync.OnceValue(func() *vocabulary {
	v := new(vocabulary)
	if err := yaml.Unmarshal(builtinYAML, v); err != nil {
		panic(err) // The file is embedded, so this is a bug.
	}
	return v
})

// IsAction reports whether requesting a URL is likely to change something.
func IsAction(url string) bool {
	if requested, route := weburl.CutRoute(url); route != "" {
		return IsAction(requested) || IsAction(weburl.RouteAsPath(url))
	}
	v := builtin()
	address := strings.ToLower(weburl.Unescape(weburl.Path(url)))
	for _, pattern := range v.Patterns {
		if strings.Contains(address, pattern.Has) && pattern.Match.MatchString(address) {
			return true
		}
	}
	// The query is split before it is unescaped, so that a URL inside a parameter stays one value.
	path, query, _ := strings.Cut(strings.ToLower(weburl.Path(url)), "?")
	return v.queryActs(query) || v.pathActs(path, namesAThing(query))
}

// IsLogoutLabel reports whether a link's text offers to log out.
func IsLogoutLabel(text string) bool {
	const longest = 60
	if len(text) > longest {
		return false
	}
	label, _, _ := strings.Cut(text, " (") // It often names the user, as in "Log out (admin)".
	return builtin().Labels[squeeze(strings.ToLower(label))]
}

// squeeze gives the spellings of a word one form.
var squeeze = strings.NewReplacer("-", "", "_", "", " ", "", "+", "").Replace

func (v *vocabulary) queryActs(query string) bool {
	for parameter := range strings.FieldsFuncSeq(query, func(r rune) bool { return r == '&' || r == ';' }) {
		name, value, _ := strings.Cut(weburl.Unescape(parameter), "=")
		if v.Parameters[squeeze(name)] || v.Selectors[squeeze(name)] && v.isCommand(value) {
			return true
		}
		// Some sites put the whole route in the query, as in ?/logout or ?q=user/logout.
		isRoute := strings.HasPrefix(name, "/") || (name == "q" || name == "r") && strings.Contains(value, "/")
		if isRoute && v.pathActs(cmp.Or(value, name), false) {
			return true
		}
	}
	return false
}

// isCommand takes a value such as "trash", "user.logout" or "deletecomment".
func (v *vocabulary) isCommand(value string) bool {
	for word := range strings.FieldsFuncSeq(value, func(r rune) bool { return strings.ContainsRune("-_./", r) }) {
		if v.Verbs[word] || v.OrdinaryVerbs[word] {
			return true
		}
	}
	return v.Verbs[squeeze(value)] || v.isCompound(squeeze(value))
}

// isCompound takes a verb joined to its object, as in "addtocart" or "commentdelete".
func (v *vocabulary) isCompound(word string) bool {
	const longest = 24
	isVerb := func(part string) bool { return v.Verbs[part] || v.OrdinaryVerbs[part] }
	for cut := 1; cut < len(word) && len(word) <= longest; cut++ {
		first, second := word[:cut], word[cut:]
		if v.Objects[first] && isVerb(second) {
			return true
		}
		if isVerb(first) && v.Objects[strings.TrimPrefix(strings.TrimPrefix(second, "to"), "from")] {
			return true
		}
	}
	return false
}
