package htmlscan

import (
	"regexp"
	"strings"
)

var refreshContent = regexp.MustCompile(`(?is)^\s*[\d.]+(?:\s*[;,]|\s)\s*(?:url\s*=\s*)?(\S.*)$`)

// RefreshTarget reads the URL in a meta refresh or a Refresh header, such as "0; url='next.html'".
func RefreshTarget(content string) (ref string, found bool) {
	match := refreshContent.FindStringSubmatch(content)
	if match == nil {
		return "", false
	}
	if ref = match[1]; ref[0] == '"' || ref[0] == '\'' {
		ref, _, _ = strings.Cut(ref[1:], ref[:1])
	}
	return ref, true
}
