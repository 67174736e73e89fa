// Package weburl gives every web address one spelling: what a browser would
// request, without its fragment, password or tracking parameters.
package weburl

import (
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
