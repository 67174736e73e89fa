package weburl

import (
	"net/url"
	"strings"
)

// These functions take URLs that this package has produced.

// Origin returns "scheme://host", with any port.
func Origin(url string) string {
	start := strings.Index(url, "://") + len("://")
	if start < len("://") {
		return url
	}
	if end := strings.IndexByte(url[start:], '/'); end >= 0 {
		return url[:start+end]
	}
	return url
}

// Host returns the host, with any port.
func Host(url string) string {
	_, host, _ := strings.Cut(Origin(url), "://")
	return host
}

// Hostname returns the host without its port or brackets.
func Hostname(address string) string { return (&url.URL{Host: Host(address)}).Hostname() }

// Path returns the path and the query.
func Path(url string) string { return url[len(Origin(url)):] }

// Within reports whether host is the domain or one of its subdomains.
func Within(host, domain string) bool {
	rest, found := strings.CutSuffix(host, domain)
	return found && (rest == "" || strings.HasSuffix(rest, "."))
}

// Unescape decodes percent escapes, or returns text that has faulty ones unchanged.
func Unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
