// Package domain tells which registered domain a URL belongs to. It stands apart
// from weburl because the public suffix list brings net/http with it.
package domain

import (
	"net/netip"

	"golang.org/x/net/publicsuffix"

	"github.com/siterank/siterank/internal/web/weburl"
)

// Root returns the host's public suffix and one more label. An IP address
// or a name such as localhost is its own root. The port is kept.
func Root(url string) string {
	host, name := weburl.Host(url), weburl.Hostname(url)
	if _, err := netip.ParseAddr(name); err == nil {
		return host
	}
	root, err := publicsuffix.EffectiveTLDPlusOne(name)
	if err != nil {
		return host
	}
	return root + host[len(name):]
}
