package actions

import (
	"regexp"
	"slices"
	"strings"
)

var (
	identifier = regexp.MustCompile(`^(\d+|[0-9a-f-]{16,})$`)
	year       = regexp.MustCompile(`^(19|20)\d\d$`)
	// datedFolder is what stands before a story's own name on many blogs.
	datedFolder = regexp.MustCompile(`/(19|20)\d\d/\d\d(/\d\d)?$`)
)

// pathActs looks for a folder or a file that is named by a verb and nothing else.
// So "/how-to-delete-an-account" is a page.
func (v *vocabulary) pathActs(path string, queryNamesAThing bool) bool {
	segments := strings.Split(strings.Trim(path, "/"), "/")
	for i, segment := range segments {
		name, extension, _ := strings.Cut(segment, ".")
		word := squeeze(name)
		if !v.Verbs[word] && !v.OrdinaryVerbs[word] && !v.isCompound(word) {
			continue
		}
		before, after := segments[:i], segments[i+1:]
		if datedFolder.MatchString("/" + strings.Join(before, "/")) {
			continue
		}
		previous := ""
		if i > 0 {
			previous = before[i-1]
		}
		switch {
		case queryNamesAThing || identifier.MatchString(previous) || holdsIdentifier(after):
			return true
		case slices.ContainsFunc(before, func(folder string) bool { return v.Subjects[squeeze(folder)] }):
		case strings.HasSuffix(extension, "html") && !v.Labels[word]: // A static file does nothing.
		case !v.OrdinaryVerbs[word] || v.Objects[previous] || len(before) >= 2 && len(after) == 0:
			return true
		}
	}
	return false
}

// holdsIdentifier does not take a year or a page's number for one, as in /vote/2024/page/2.
func holdsIdentifier(segments []string) bool {
	for _, segment := range segments {
		if segment == "page" || year.MatchString(segment) {
			return false
		}
		if identifier.MatchString(segment) {
			return true
		}
	}
	return false
}

// namesAThing reports that a query holds more than the ways to show a list.
func namesAThing(query string) bool {
	for parameter := range strings.SplitSeq(query, "&") {
		name, _, _ := strings.Cut(parameter, "=")
		if !slices.Contains([]string{"", "page", "paged", "sort", "order", "orderby", "lang", "amp", "replytocom"}, name) {
			return true
		}
	}
	return false
}
