package weburl

import "strings"

// Site is a host and port, with its www. and http/https twins.
type Site struct {
	host       string
	subdomains bool
}

// SiteOf returns the site of a URL, with or without its subdomains.
func SiteOf(url string, subdomains bool) Site {
	return Site{host: strings.TrimPrefix(Host(url), "www."), subdomains: subdomains}
}

// Holds reports whether a URL is on the site.
func (s Site) Holds(url string) bool {
	if s.subdomains {
		return Within(Host(url), s.host)
	}
	return strings.TrimPrefix(Host(url), "www.") == s.host
}
