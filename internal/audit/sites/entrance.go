package sites

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Entrance is a URL at which a site's crawl may start.
type Entrance struct {
	URL string
	// IsMain is set for the site's own home page.
	IsMain bool
}

// Entrances lists where to start, best first. That is the main site, even if all the paid pages are on a
// subdomain. Only where it has no home page that can be crawled does the crawl start nearer to them.
func (t Task) Entrances() []Entrance {
	dearest, _ := weburl.ParseTyped(t.Rows[0].URL) // The reader has parsed it.
	home := func(host string) string {
		if dearest.Guessed {
			return host + "/"
		}
		scheme, _, _ := strings.Cut(dearest.URL, ":")
		return scheme + "://" + host + "/"
	}
	hosts := []string{t.Site.Name}
	name := weburl.Hostname(dearest.URL)
	if _, err := netip.ParseAddr(name); err != nil && strings.Contains(name, ".") {
		hosts = append(hosts, "www."+t.Site.Name)
		if slices.ContainsFunc(t.Rows, func(row placements.Row) bool { return hostOf(row) == hosts[1] }) {
			slices.Reverse(hosts)
		}
	}
	var all []Entrance
	add := func(url string, isMain bool) {
		if !slices.ContainsFunc(all, func(known Entrance) bool { return known.URL == url }) {
			all = append(all, Entrance{url, isMain})
		}
	}
	for _, host := range hosts {
		add(home(host), true)
	}
	add(home(weburl.Host(dearest.URL)), false)
	add(dearest.String(), false)
	return all
}
