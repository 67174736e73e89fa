package weburl

import (
	"fmt"
	"strings"
)

// An app may name its pages in the fragment, as #/a or #!/a. Only a browser
// that runs its scripts can tell them apart, so a URL keeps such a route only where pages are rendered.

// RouteOf returns the route in a reference's fragment, with its #, or "". The route #/ is the page itself.
func RouteOf(ref string) string {
	_, fragment, _ := strings.Cut(strings.TrimSpace(ref), "#")
	fragment, _, _ = strings.Cut(fragment, "#") // A second one names a place within the route's page.
	path, isRoute := strings.CutPrefix(strings.TrimPrefix(fragment, "!"), "/")
	if !isRoute || path == "" {
		return ""
	}
	var escaped []byte
	for _, c := range []byte(fragment) {
		if c <= ' ' || c >= 0x7f || strings.IndexByte("\"<>`", c) >= 0 {
			escaped = fmt.Appendf(escaped, "%%%02X", c)
		} else {
			escaped = append(escaped, c)
		}
	}
	return "#" + normalizeEscapes(string(escaped))
}

// CutRoute splits a URL into the address that is requested and its route, which may be empty.
func CutRoute(url string) (address, route string) {
	if at := strings.IndexByte(url, '#'); at >= 0 {
		return url[:at], url[at:]
	}
	return url, ""
}

// RouteAsPath returns the URL that a route would have as a path of its own, or "" if there is no route.
func RouteAsPath(url string) string {
	address, route := CutRoute(url)
	if route == "" {
		return ""
	}
	return Origin(address) + strings.TrimLeft(route, "#!")
}
