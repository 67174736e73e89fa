// Package weburl gives every web address one spelling: what a browser would
// request, without its fragment, password or tracking parameters.
package weburl

import (
	"regexp"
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
	url, _ = CutRoute(url)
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
	if err != nil {
		return resolveOddPunycode(ref)
	}
	if !isWeb(u) {
		return "", false
	}
	return spell(u), true
}

var asciiOrigin = regexp.MustCompile(`(?i)^(https?://)([a-z0-9.-]*xn--[a-z0-9.-]*)([:/?#].*)?$`)

// resolveOddPunycode takes an ASCII host that only looks like punycode. The
// standard accepts it as it is, and the parser does not.
func resolveOddPunycode(ref string) (string, bool) {
	parts := asciiOrigin.FindStringSubmatch(ref)
	if parts == nil {
		return "", false
	}
	u, err := whatwg.Parse(parts[1] + "host.invalid" + parts[3])
	if err != nil {
		return "", false
	}
	return strings.Replace(spell(u), "host.invalid", strings.ToLower(parts[2]), 1), true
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
