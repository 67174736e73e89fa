package ads

import (
	"regexp"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/weburl"
)

// These functions judge what a page in a browser asks for. They err on the side of
// the ad: a request that is refused is listed, while an impression cannot be taken back.

// NetworkAt names the network whose loader or server a URL is, or returns "".
func (m *Markers) NetworkAt(url string) string {
	for _, one := range m.urls.sift(url) {
		if strings.Contains(url, one.Has) && (one.pattern == nil || one.pattern.MatchString(url)) {
			return one.Network
		}
	}
	return ""
}

// vocabulary is the names under which one kind of service is found, also on a publisher's own domain.
type vocabulary struct {
	domains []string
	// labels are the first labels of hosts. firstFolders hold nothing else, not even a harmless file.
	labels, firstFolders map[string]bool
	// endpoints are whole parts of a path, without any file type.
	endpoints map[string]bool
	// parameters are found in the queries of nothing else.
	parameters map[string]bool
	// scripts are the service's own.
	scripts *regexp.Regexp
}

var adServing = vocabulary{
	domains: strings.Fields("adsrvr.org criteo.com criteo.net rubiconproject.com pubmatic.com casalemedia.com openx.net 3lift.com " +
		"taboola.com outbrain.com media.net lijit.com sharethrough.com adform.net 2mdn.net googletagservices.com adtrafficquality.google"),
	labels:       setOf("ad ads adv adx adserver adserv adservice adserving adsrv openx revive banner banners prebid pbs"),
	firstFolders: setOf("ad ads adv adserver ad-server adserve adsrv openx revive gampad pagead"),
	endpoints: setOf("ad ads adv advert adverts advertisement adserver ad-server adserve adview adframe adcall adrequest ad-request " +
		"getad getads get-ad get-ads showad showads servead serve-ad adtag banner banners creative creatives " +
		"impression impressions imp vast vmap openrtb openrtb2 auction bid bids gampad pagead"),
	parameters: setOf("zoneid zone_id adzone bannerid banner_id adunit ad_unit adslot ad_slot slotname creativeid creative_id"),
	scripts:    regexp.MustCompile(`(?i)/(ad-?server|adserve|showads?)[\w.-]*\.js`),
}

var tracking = vocabulary{
	domains: strings.Fields("google-analytics.com analytics.google.com googletagmanager.com connect.facebook.net scorecardresearch.com " +
		"quantserve.com chartbeat.com chartbeat.net hotjar.com clarity.ms segment.com segment.io mixpanel.com amplitude.com plausible.io " +
		"matomo.cloud parsely.com stats.wp.com pixel.wp.com cloudflareinsights.com nr-data.net sentry.io mc.yandex.ru bat.bing.com " +
		"omtrdc.net demdex.net ioam.de usefathom.com statcounter.com"),
	labels:       setOf("analytics stats metrics smetrics track tracker tracking pixel beacon telemetry collector matomo piwik gtm sgtm"),
	firstFolders: setOf("matomo piwik analytics"),
	endpoints: setOf("collect beacon pixel track tracker tracking pageview pageviews page-view telemetry analytics metrics rum " +
		"matomo piwik __utm hit ping log click clk"),
	parameters: setOf("idsite utmac"),
	scripts:    regexp.MustCompile(`(?i)/(matomo|piwik|gtm|fbevents|plausible|umami)(\.min)?\.js|/gtag/js|/_vercel/(speed-)?insights/|/cdn-cgi/(zaraz|rum|challenge-platform)`),
}

// Serves reports that a request from a page may be for an ad. A static file is the same for
// every reader, so it counts only if it is a part of an ad server.
func Serves(url, pageURL string, isStatic bool) bool { return adServing.knows(url, pageURL, isStatic) }

// Tracks reports that a request from a page may count the visit.
func Tracks(url, pageURL string, isStatic bool) bool { return tracking.knows(url, pageURL, isStatic) }

// knows takes no offence at a word in the page's own address, as a site may well be about auctions or analytics.
func (v *vocabulary) knows(url, pageURL string, isStatic bool) bool {
	host := weburl.Hostname(url)
	if host != weburl.Hostname(pageURL) {
		label, rest, _ := strings.Cut(host, ".")
		isListed := slices.ContainsFunc(v.domains, func(domain string) bool { return weburl.Within(host, domain) })
		if isListed && domain.Root(url) != domain.Root(pageURL) || v.labels[strings.TrimRight(label, "0123456789")] && strings.Contains(rest, ".") {
			return true
		}
	}
	path, query, _ := strings.Cut(strings.ToLower(weburl.Path(url)), "?")
	ownWords := wordsOf(strings.ToLower(weburl.Path(pageURL)))
	for i, word := range wordsOf(path) {
		isTelling := i == 0 && v.firstFolders[word] && strings.Count(path, "/") > 1 || !isStatic && v.endpoints[word]
		if isTelling && !slices.Contains(ownWords, word) && !isText(path) {
			return true
		}
	}
	for parameter := range strings.SplitSeq(query, "&") {
		if name, _, _ := strings.Cut(parameter, "="); v.parameters[name] {
			return true
		}
	}
	return v.scripts.MatchString(path)
}

// isText spots the source of a page, which a documentation site fetches by the page's name.
func isText(path string) bool { return strings.HasSuffix(path, ".md") }

func wordsOf(path string) []string {
	words := strings.FieldsFunc(path, func(r rune) bool { return r == '/' || r == '#' || r == '?' })
	for i, word := range words {
		words[i], _, _ = strings.Cut(word, ".")
	}
	return words
}
