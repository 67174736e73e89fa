package weburl

import (
	"net/netip"
	"net/url"
	"strings"

	"golang.org/x/net/publicsuffix"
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

// RootDomain returns the host's public suffix and one more label. An IP address
// or a name such as localhost is its own root. The port is kept.
func RootDomain(url string) string {
	host, name := Host(url), Hostname(url)
	if _, err := netip.ParseAddr(name); err == nil {
		return host
	}
	root, err := publicsuffix.EffectiveTLDPlusOne(name)
	if err != nil {
		return host
	}
	return root + host[len(name):]
}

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
