// Package weburl gives every web address one spelling: what a browser would
// request, without its fragment, password or tracking parameters.
package weburl

import (
	"errors"
	"fmt"
	"strings"

	whatwg "github.com/nlnwa/whatwg-url/url"
)

// Base resolves the references on one page.
type Base struct {
	url    string
	origin string // scheme://host
	path   string // the URL up to its query
	folder string // the URL up to its path's last slash
	parsed *whatwg.Url
}

// NewBase takes a URL that this package has produced.
func NewBase(url string) *Base {
	path, _, _ := strings.Cut(url, "?")
	return &Base{url: url, origin: Origin(url), path: path, folder: path[:strings.LastIndexByte(path, '/')+1]}
}

// Resolve returns the http or https URL that ref leads to, if there is one.
func (b *Base) Resolve(ref string) (url string, ok bool) {
	if url, ok = b.resolvePlain(ref); !ok {
		if url, ok = b.resolveAny(ref); !ok {
			return "", false
		}
	}
	return normalizeEscapes(url), true
}

// resolveAny follows the WHATWG URL standard.
func (b *Base) resolveAny(ref string) (string, bool) {
	if b.parsed == nil {
		var err error
		if b.parsed, err = whatwg.Parse(b.url); err != nil {
			return "", false
		}
	}
	u, err := b.parsed.Parse(ref)
	if err != nil || !isWeb(u) {
		return "", false
	}
	return spell(u), true
}

func isWeb(u *whatwg.Url) bool { return u.Scheme() == "http" || u.Scheme() == "https" }

func spell(u *whatwg.Url) string {
	u.SetUsername("")
	u.SetPassword("")
	return u.Href(true)
}

// Absolute returns the spelling of a complete http or https URL.
func Absolute(raw string) (url string, ok bool) {
	if scheme, _, _ := strings.Cut(strings.TrimSpace(raw), "://"); !strings.EqualFold(scheme, "http") && !strings.EqualFold(scheme, "https") {
		return "", false
	}
	return NewBase("http://base.invalid/").Resolve(raw)
}

// Typed is an address as a person gave it.
type Typed struct {
	URL string
	// Guessed is set when there was no scheme, and https was put in.
	Guessed bool
	// Login is the "user:password" that stood before the host, if any.
	Login string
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
	typed.URL = normalizeEscapes(spell(u))
	return typed, nil
}

// hasOpaqueScheme spots the common links that lead to no page.
func hasOpaqueScheme(ref string) bool {
	scheme, _, found := strings.Cut(ref, ":")
	return found && (scheme == "mailto" || scheme == "tel" || scheme == "javascript" || scheme == "data")
}
