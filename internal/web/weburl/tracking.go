package weburl

import (
	"slices"
	"strings"
)

// Tracking lists the parameters that do not change a page. Names ignore case,
// and a final * stands for any ending.
type Tracking []string

// DefaultTracking returns the common campaign, click and session parameters.
func DefaultTracking() Tracking {
	return Tracking{
		"utm_*", "gclid", "gclsrc", "gad_source", "dclid", "gbraid", "wbraid", "fbclid", "msclkid", "yclid", "ttclid",
		"twclid", "igshid", "mc_cid", "mc_eid", "_ga", "_gl", "jsessionid", "phpsessid", "aspsessionid*",
	}
}

// Strip removes the parameters from a URL's query and path (";jsessionid=…"),
// and leaves the rest exactly as written.
func (t Tracking) Strip(url string) string {
	address, route := CutRoute(url)
	if route == "" {
		return t.strip(address)
	}
	return t.strip(address) + RouteOf(t.strip(route))
}

func (t Tracking) strip(url string) string {
	path, query, hasQuery := strings.Cut(url, "?")
	if strings.Contains(path, ";") {
		segments := strings.Split(path, "/")
		for i, segment := range segments {
			parts := strings.Split(segment, ";")
			segments[i] = strings.Join(append(parts[:1], slices.DeleteFunc(parts[1:], t.matches)...), ";")
		}
		path = strings.Join(segments, "/")
	}
	if !hasQuery {
		return path
	}
	kept := slices.DeleteFunc(strings.Split(query, "&"), t.matches)
	if len(kept) == 0 {
		return path
	}
	return path + "?" + strings.Join(kept, "&")
}

func (t Tracking) matches(parameter string) bool {
	name, _, _ := strings.Cut(parameter, "=")
	return name != "" && slices.ContainsFunc(t, func(pattern string) bool {
		prefix, open := strings.CutSuffix(pattern, "*")
		if open && len(name) > len(prefix) {
			return strings.EqualFold(name[:len(prefix)], prefix)
		}
		return strings.EqualFold(name, prefix)
	})
}
