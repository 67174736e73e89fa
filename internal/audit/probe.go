package audit

import (
	"context"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/linktable"
	"github.com/siterank/siterank/internal/web/weburl"
)

// The most URLs that an audit requests beyond the crawl.
const (
	MostPaidPages = 20_000
	mostOrphans   = 1000
)

// orphansToProbe keeps a campaign's site within its page budget.
func (a *auditor) orphansToProbe() []string {
	most := mostOrphans
	if a.options.Campaign != nil {
		most = min(most, max(0, a.Settings.Crawl.MaxPages-len(a.Site.Pages)))
	}
	if len(a.Site.Orphans) <= most {
		return a.Site.Orphans
	}
	a.notef("only %d of the %d orphans were looked at for ads", most, len(a.Site.Orphans))
	return a.Site.Orphans[:most]
}

// probe fetches each URL once, in their order. It packs their links as it goes, since there may be thousands.
func (l *locator) probe(ctx context.Context, urls []string) {
	const batch = 1000
	if part := l.options.Campaign; part != nil {
		var release func()
		ctx, release = context.WithDeadline(ctx, part.FetchUntil)
		defer release()
	}
	isListed := map[string]bool{}
	urls = slices.DeleteFunc(slices.Clone(urls), func(url string) bool {
		isRepeat := isListed[url]
		isListed[url] = true
		return isRepeat
	})
	var links linktable.Table
	defer links.StopPacking()
	for some := range slices.Chunk(urls, batch) {
		for i, visit := range l.web.Probe(ctx, some, l.mayRequest) {
			if visit.Page != nil {
				visit.Page = links.Pack(visit.Page)
			}
			l.visits[some[i]] = visit
		}
	}
}

// obstacleTo says what kept a page from us, or returns "" if it was fetched or was not asked for.
func obstacleTo(visit page.Visit) page.Reason {
	switch p := visit.Page; {
	case len(visit.Skipped) > 0 && visit.Skipped[0].Reason == page.SkipInterrupted:
		return page.SkipOutage
	case len(visit.Skipped) > 0 && (visit.Skipped[0].Reason == page.SkipRobots || visit.Skipped[0].Reason.Hinders()):
		return visit.Skipped[0].Reason
	case p == nil || !p.Broken():
		return ""
	case p.Status == 0 || p.Status >= 500:
		return page.SkipOutage
	}
	return page.SkipBlocked
}

// isSideHost reports a host of the site's domain that the crawl saw no sign of.
func (l *locator) isSideHost(url string) bool {
	host := bareHost(url)
	return l.whyBlind == "" && l.inDomain(url) && host != l.root && !l.linked[host] && !l.crawledHosts[host]
}

func bareHost(url string) string { return strings.TrimPrefix(weburl.Host(url), "www.") }
