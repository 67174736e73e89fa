package weburl

import (
	"errors"
	"fmt"
	"strings"

	whatwg "github.com/nlnwa/whatwg-url/url"
)

// Typed is an address as a person gave it.
type Typed struct {
	URL string
	// Guessed is set when there was no scheme, and https was put in.
	Guessed bool
	// Login is the "user:password" that stood before the host, if any.
	Login string
	// Route is the hash route that URL leaves out, if any.
	Route string
}

// String returns the address without its login, and without a scheme that was guessed.
func (t Typed) String() string {
	if t.Guessed {
		return strings.TrimPrefix(t.URL, "https://")
	}
	return t.URL
}

// ParseTyped reads an address that may lack its scheme. Its errors never repeat
// a password.
func ParseTyped(raw string) (Typed, error) {
	raw = strings.TrimSpace(raw)
	shown := raw
	if at := strings.LastIndexByte(raw, '@'); at >= 0 {
		shown = "…" + raw[at:]
	}
	if raw == "" {
		return Typed{}, errors.New("the URL is empty: give one such as https://blog.example/")
	}
	var typed Typed
	if beforeQuery, _, _ := strings.Cut(raw, "?"); !strings.Contains(beforeQuery, ":/") && !hasOpaqueScheme(raw) {
		if rest := strings.TrimPrefix(raw, "//"); !strings.HasPrefix(rest, "/") && !strings.HasPrefix(rest, ".") {
			raw, typed.Guessed = "https://"+rest, true
		}
	}
	u, err := whatwg.Parse(raw)
	if err != nil {
		return Typed{}, fmt.Errorf("%q is not a valid URL: give one such as https://blog.example/", shown)
	}
	if !isWeb(u) {
		return Typed{}, fmt.Errorf("%q is not a web address: give one that starts with http:// or https://", shown)
	}
	if u.Username() != "" || u.Password() != "" {
		typed.Login = Unescape(u.Username()) + ":" + Unescape(u.Password())
	}
	typed.URL, typed.Route = normalizeEscapes(spell(u)), RouteOf(raw)
	return typed, nil
}

// hasOpaqueScheme spots the common links that lead to no page.
func hasOpaqueScheme(ref string) bool {
	scheme, _, found := strings.Cut(ref, ":")
	return found && (scheme == "mailto" || scheme == "tel" || scheme == "javascript" || scheme == "data")
}

// PlainHost returns the host of an address as people write it, if that is plainly a domain in lower case. Otherwise it
// returns "", and [ParseTyped] must decide. It is many times faster, which counts in a report of a million rows.
func PlainHost(raw string) string {
	host := strings.TrimPrefix(strings.TrimPrefix(raw, "https://"), "http://")
	if end := strings.IndexAny(host, "/?#"); end >= 0 {
		host = host[:end]
	}
	if !strings.Contains(host, ".") || host[0] == '.' || !isPlainHost(host) || strings.HasSuffix(raw, ".") {
		return ""
	}
	return host
}
