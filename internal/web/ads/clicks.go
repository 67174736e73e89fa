package ads

import (
	"encoding/base64"
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/weburl"
)

var (
	nestedHost = regexp.MustCompile(`(?i)(?:https?://|=//|\b(?:adurl|url|u|r|dest|destination|target|to|redirect|landing)=)` +
		`(?:https?://)?(?:[^/?&#@\s]*@)?((?:[a-z0-9-]+\.)+[a-z][a-z0-9-]+|\d+\.\d+\.\d+\.\d+)(?:[/?&#:;]|$)`)
	packedURL = regexp.MustCompile(`aHR0c[\w-]+`) // "http" in base64
	escape    = regexp.MustCompile(`%[[:xdigit:]]{2}`)
	fileName  = regexp.MustCompile(`\.(html?|php|aspx?|jsp|pdf|png|jpe?g|gif)$`)
)

// Destinations returns a URL's host, and then the hosts that its parameters
// name, as a click-tracker's do. It requests nothing.
func Destinations(address string) []string {
	hosts, rest := []string{weburl.Hostname(address)}, weburl.Path(address)
	for range 3 { // trackers wrap each other
		if !strings.ContainsAny(rest, "?=:%") {
			break
		}
		rest = packedURL.ReplaceAllStringFunc(rest, func(packed string) string {
			plain, _ := base64.RawURLEncoding.DecodeString(packed) // the start is enough
			return string(plain)
		})
		for _, match := range nestedHost.FindAllStringSubmatch(rest, -1) {
			if host := strings.ToLower(match[1]); !slices.Contains(hosts, host) && !fileName.MatchString(host) {
				hosts = append(hosts, host)
			}
		}
		plain := escape.ReplaceAllStringFunc(rest, weburl.Unescape) // one by one, as a stray % is common
		if plain == rest {
			break
		}
		rest = plain
	}
	return hosts
}

const trackerWord = `(?:click|clk|track|out|go|ads?|aff|affiliate|banners?|sponsor)`

var (
	adHosts = []string{
		"doubleclick.net", "googleadservices.com", "googlesyndication.com", "amazon-adsystem.com", "adnxs.com", "smartadserver.com",
	}
	adClickPath = regexp.MustCompile(`(?i)/(?:adclick|aclk|ads?/(?:click|clk)|delivery/c[kl]\.php|banners?/click)(?:[/?.]|$)`)
	trackerPath = regexp.MustCompile(`(?i)^(?:/` + trackerWord + `/[^/?]*|[^?]*/` + trackerWord + `(?:\.\w+)?)/?[?;]|^/` + trackerWord + `/https?:`)
)

// IsPaid reports whether requesting a URL could count as a click or an impression,
// even though no link to it is marked as sponsored.
func (m *Markers) IsPaid(address string) bool {
	host, path := weburl.Hostname(address), weburl.Path(address)
	if slices.ContainsFunc(adHosts, func(domain string) bool { return weburl.Within(host, domain) }) || adClickPath.MatchString(path) {
		return true
	}
	if slices.ContainsFunc(m.links.sift(address), func(link *marker) bool {
		return strings.Contains(address, link.Has) && (link.pattern == nil || link.pattern.MatchString(address))
	}) {
		return true
	}
	return strings.ContainsAny(path, "?:") && trackerPath.MatchString(path) && slices.ContainsFunc(Destinations(address), func(other string) bool {
		return !weburl.Within(other, domain.Root("http://"+host+"/"))
	})
}
