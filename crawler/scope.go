package crawler

import (
	"fmt"
	"regexp"
	"slices"
	"sync/atomic"

	"github.com/siterank/siterank/internal/web/weburl"
)

// scope decides which URLs belong to the crawl. Until it is anchored, while the
// start URL's redirects are followed, every URL does.
type scope struct {
	subdomains       bool
	include, exclude []*regexp.Regexp

	unanchored atomic.Bool // for the workers to read
	start      string
	site       weburl.Site
}

func newScope(config *Config) (*scope, error) {
	include, err := compile("include", config.Include)
	if err != nil {
		return nil, err
	}
	exclude, err := compile("exclude", config.Exclude)
	s := &scope{subdomains: config.Subdomains, include: include, exclude: exclude}
	s.unanchored.Store(true)
	return s, err
}

func compile(option string, patterns []string) ([]*regexp.Regexp, error) {
	var compiled []*regexp.Regexp
	for _, pattern := range patterns {
		expression, err := regexp.Compile(pattern)
		if err != nil {
			return nil, fmt.Errorf("%s %q is not a regular expression (%w): try one such as '/blog/'", option, pattern, err)
		}
		compiled = append(compiled, expression)
	}
	return compiled, nil
}

func (s *scope) anchor(start string) {
	s.start, s.site = start, weburl.SiteOf(start, s.subdomains)
	s.unanchored.Store(false)
}

func (s *scope) holds(url string) bool {
	if s.start == "" || url == s.start {
		return true
	}
	matches := func(pattern *regexp.Regexp) bool { return pattern.MatchString(url) }
	return s.site.Holds(url) && (len(s.include) == 0 || slices.ContainsFunc(s.include, matches)) &&
		!slices.ContainsFunc(s.exclude, matches)
}
