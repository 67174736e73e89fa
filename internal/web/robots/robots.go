// Package robots reads robots.txt by RFC 9309, and its Crawl-delay and Sitemap lines.
package robots

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Rules are the part of a file that applies to one crawler. The zero value allows everything.
type Rules struct {
	Delay    time.Duration
	Sitemaps []string
	rules    []rule // most specific first
}

type rule struct {
	parts    []string // between the wildcards
	anchored bool
	allow    bool
	length   int
}

// Parse returns the rules for the first of the agents that has a group, or else those for *.
func Parse(text string, agents ...string) *Rules {
	for _, b := range []string{"\xef", "\xbb", "\xbf"} { // a byte order mark, whole or not
		text = strings.TrimPrefix(text, b)
	}
	groups := map[string]*Rules{}
	var current []*Rules
	var sitemaps []string
	inRules := false
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		switch key, value := splitLine(line); key {
		case "user-agent", "useragent", "user agent":
			if inRules {
				current, inRules = nil, false
			}
			if name := Token(value); name == "*" || slices.ContainsFunc(agents, func(a string) bool { return Token(a) == name }) {
				groups[name] = cmp.Or(groups[name], new(Rules))
				if !slices.Contains(current, groups[name]) {
					current = append(current, groups[name])
				}
			}
		case "allow", "disallow", "crawl-delay":
			inRules = inRules || key != "crawl-delay"
			for _, group := range current {
				group.add(key, value)
			}
		case "sitemap":
			sitemaps = append(sitemaps, value)
		}
	}
	chosen := cmp.Or(groups["*"], new(Rules))
	for _, agent := range slices.Backward(agents) {
		if name := Token(agent); name != "" {
			chosen = cmp.Or(groups[name], chosen)
		}
	}
	chosen.Sitemaps = sitemaps
	slices.SortStableFunc(chosen.rules, func(a, b rule) int { return b.weight() - a.weight() })
	return chosen
}

// weight puts the longest pattern first, and of two as long the one that allows.
func (r rule) weight() int {
	if r.allow {
		return 2*r.length + 1
	}
	return 2 * r.length
}

// splitLine also takes a line that lacks its colon.
func splitLine(line string) (key, value string) {
	line, _, _ = strings.Cut(line, "#")
	key, value, found := strings.Cut(line, ":")
	if words := strings.Fields(line); !found && len(words) == 2 {
		key, value = words[0], words[1]
	}
	return strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
}

// Token returns the product token at the start of a User-Agent, in lower case.
func Token(agent string) string {
	if agent == "*" || strings.HasPrefix(agent, "* ") {
		return "*"
	}
	agent = strings.ToLower(agent)
	return agent[:len(agent)-len(strings.TrimLeft(agent, "abcdefghijklmnopqrstuvwxyz_-"))]
}

func (r *Rules) add(key, value string) {
	if key == "crawl-delay" {
		const longest = 24 * 60 * 60
		number := strings.Replace(strings.TrimRight(strings.ToLower(value), " second"), ",", ".", 1)
		if seconds, err := strconv.ParseFloat(number, 64); err == nil && seconds > 0 {
			r.Delay = max(r.Delay, time.Duration(min(seconds, longest)*float64(time.Second)))
		}
	} else if value != "" {
		pattern := weburl.NormalizeEscapes(escape(value))
		body, anchored := strings.CutSuffix(pattern, "$")
		parts := strings.Split(body, "*")
		for i := range parts {
			parts[i] = literals.Replace(parts[i])
		}
		r.rules = append(r.rules, rule{parts, anchored, key == "allow", len(pattern)})
	}
}

// A pattern writes a literal * or $ as an escape.
var literals = strings.NewReplacer("%2A", "*", "%24", "$")

// escape writes a pattern's bytes as they stand in a URL.
func escape(pattern string) string {
	var out strings.Builder
	for _, c := range []byte(pattern) {
		if c <= ' ' || c > '~' || c == '"' || c == '<' || c == '>' {
			fmt.Fprintf(&out, "%%%02X", c)
		} else {
			out.WriteByte(c)
		}
	}
	return out.String()
}

// Allows reports whether a path, with its query and already escaped, may be fetched.
func (r *Rules) Allows(path string) bool {
	if strings.Contains(path, "%") {
		path = literals.Replace(weburl.NormalizeEscapes(path))
	}
	for _, rule := range r.rules {
		if rule.matches(path) {
			return rule.allow || path == "/robots.txt"
		}
	}
	return true
}

// matches takes each part at its first place, which never needs to go back.
func (r rule) matches(path string) bool {
	rest, found := strings.CutPrefix(path, r.parts[0])
	for i := 1; i < len(r.parts) && found; i++ {
		if r.anchored && i == len(r.parts)-1 {
			return strings.HasSuffix(rest, r.parts[i])
		}
		_, rest, found = strings.Cut(rest, r.parts[i])
	}
	return found && (!r.anchored || rest == "")
}
