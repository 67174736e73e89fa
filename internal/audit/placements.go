package audit

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/weburl"
)

// The states of a placement.
const (
	Ranked   = "ranked"
	Unlinked = "unlinked"
	Missing  = "missing"
	Offsite  = "offsite"
	Unknown  = "unknown"
	// WholeSite is the state of a row that names the site, and no page of it.
	WholeSite = "site"
)

// Placement is a row of the advertiser's report, joined to the crawl.
type Placement struct {
	URL         string   `json:"url"`
	Impressions *int64   `json:"impressions"`
	Cost        *float64 `json:"cost"`
	State       string   `json:"state"`
	Reason      string   `json:"reason,omitempty"`
	Line        int      `json:"line"`
	// A ranked one has the page that it ends on. Decile 1 is the top tenth.
	Page       string  `json:"page,omitempty"`
	Rank       float64 `json:"rank,omitempty"`
	Percentile float64 `json:"percentile,omitempty"`
	Decile     int     `json:"decile,omitempty"`
	// Findings are the codes of those on its page, and Severity is the worst of theirs.
	Findings []string `json:"findings,omitempty"`
	Severity Severity `json:"severity,omitempty"`

	// Obstacle is set if the site did not let the page be fetched: "robots", "blocked" or "outage".
	Obstacle page.Reason `json:"obstacle,omitempty"`

	// end is the URL after any redirects, and fetched the page there, if there is one.
	end     string
	fetched *page.Page
	// isOnSideHost is set on a page of a subdomain to which no crawled page links.
	isOnSideHost bool
	under        []actionKey
}

// locator decides the state of URLs.
type locator struct {
	*auditor
	root       string
	isComplete bool
	// whyBlind says why even a complete crawl cannot have seen the site's links, if so.
	whyBlind     string
	skipped      map[string]page.Reason
	linked       map[string]bool // hosts and URLs in the domain that are linked but out of scope
	crawledHosts map[string]bool
	percentile   func(int) float64
	visits       map[string]page.Visit
	unlinkedAds  map[string]bool
}

// checkUnreached joins the placements to the crawl, and looks at the pages that it did not reach.
func (a *auditor) checkUnreached(ctx context.Context) error {
	if a.web == nil {
		return nil
	}
	l := a.newLocator()
	var paid []string
	for _, row := range a.options.read.Rows {
		p := Placement{URL: row.URL, Impressions: row.Impressions, Cost: row.Cost, Line: row.Line}
		if row.IsAddress {
			p.URL = l.spell(row.URL)
		}
		if _, crawled := l.find(p.URL); !crawled && l.mayRequest(p.URL) && !l.namesOurSite(row, p.URL) {
			paid = append(paid, p.URL)
		}
		a.Placements = append(a.Placements, p)
	}
	urls := slices.Concat(top.First(paid, MostPaidPages), a.orphansToProbe())
	l.probe(ctx, urls)
	for i, row := range a.options.read.Rows {
		l.locateRow(row, &a.Placements[i])
	}
	for _, url := range slices.Compact(slices.Sorted(slices.Values(urls))) {
		l.locate(&Placement{URL: url}) // for the orphans' ads
	}
	return nil
}

func (a *auditor) newLocator() *locator {
	l := &locator{
		auditor: a, isComplete: a.Site.Complete(), root: domain.Root(a.Graph.Names[0]), percentile: a.percentiles(),
		crawledHosts: map[string]bool{},
		skipped:      map[string]page.Reason{}, linked: map[string]bool{}, visits: map[string]page.Visit{}, unlinkedAds: map[string]bool{},
	}
	if a.IsJavaScriptShell() {
		l.whyBlind = "scripts make the site's links: use --render"
	} else if part := a.options.Campaign; part != nil && part.IsSideEntrance {
		l.whyBlind = "the site's home page could not be crawled"
	}
	for _, skip := range a.Site.Skipped {
		l.skipped[skip.URL] = skip.Reason
		l.crawledHosts[bareHost(skip.URL)] = true
	}
	leadsOut := func(url string) { l.linked[bareHost(url)] = true }
	for _, p := range a.Site.Pages {
		l.crawledHosts[bareHost(p.URL)] = true
		for _, link := range p.AllLinks() {
			if link.External && weburl.Within(weburl.Host(link.URL), l.root) {
				if leadsOut(link.URL); link.Sponsored {
					l.skipped[link.URL] = page.SkipSponsored
				}
			}
		}
	}
	for _, hop := range a.Site.Redirects {
		if hop.External {
			leadsOut(hop.To)
		}
	}
	return l
}

// spell gives an address without a scheme that of the site.
func (l *locator) spell(text string) string {
	start := l.Graph.Names[0]
	var route string
	if l.Settings.Crawl.Render {
		route = weburl.RouteOf(text)
	}
	if strings.HasPrefix(text, "/") {
		text, _ = weburl.NewBase(start).Resolve(text)
	}
	typed, err := weburl.ParseTyped(text)
	if err != nil {
		return text
	}
	if scheme, _, _ := strings.Cut(start, ":"); typed.Guessed && domain.Root(typed.URL) == l.root {
		typed.URL = scheme + "://" + typed.String()
	}
	return weburl.DefaultTracking().Strip(weburl.Tracking(l.Settings.Crawl.StripParams).Strip(typed.URL + route))
}

// find also tries the site's own origin for a www. or http twin, as reports drop those.
func (l *locator) find(url string) (number int, found bool) {
	start := l.Graph.Names[0]
	if !strings.Contains(url, "://") {
		return 0, false
	}
	if number, found = l.Lookup(url); !found && weburl.SiteOf(start, false).Holds(url) {
		return l.Lookup(weburl.Origin(start) + weburl.Path(url))
	}
	return number, found
}

func (l *locator) inDomain(url string) bool {
	return strings.Contains(url, "://") && domain.Root(url) == l.root
}

func (l *locator) mayRequest(url string) bool {
	return l.inDomain(url) && l.skipped[url] != page.SkipSponsored
}

// namesOurSite reports a row that names just the crawled site, or its domain.
func (l *locator) namesOurSite(row placements.Row, url string) bool {
	host := bareHost(url)
	return row.IsSite && (host == l.root || host == bareHost(l.Graph.Names[0]))
}

func (l *locator) locateRow(row placements.Row, p *Placement) {
	switch {
	case row.IsOnlyNamed || row.URL == "":
		p.State, p.Reason = Unknown, "the report gives no address for it"
	case l.namesOurSite(row, p.URL):
		p.State = WholeSite
	default:
		l.locate(p)
		if row.IsSite && p.State == Ranked { // It is a subdomain that the crawl covered.
			*p = Placement{URL: p.URL, Impressions: p.Impressions, Cost: p.Cost, Line: p.Line, State: WholeSite}
		}
	}
}

func (l *locator) locate(p *Placement) {
	url, visit := p.URL, l.visits[p.URL]
	if hops := visit.Redirects; len(hops) > 0 {
		url = hops[len(hops)-1].To
	}
	number, crawled := l.find(url)
	if !crawled && visit.Page != nil {
		number, crawled = l.findOriginal(visit.Page)
	}
	if crawled && l.Graph.Twins != nil {
		number = int(l.Graph.Twins.Original[number])
	}
	if crawled {
		visit.Page = l.Site.Pages[number]
		url = visit.Page.URL
	}
	p.end, p.fetched = url, visit.Page
	p.State, p.Reason = l.stateOf(url, visit, crawled)
	p.isOnSideHost = !crawled && isMeasurable(visit.Page) && l.isSideHost(url)
	if p.State == Unknown {
		p.Obstacle = obstacleTo(visit)
	}
	switch {
	case p.State == Ranked:
		p.Page, p.Rank, p.Percentile = visit.Page.URL, l.Ranks[number], l.percentile(number)
		p.Decile = decileOf(p.Percentile)
	case p.State == Unlinked && visit.Page.Ads.Present() && !l.unlinkedAds[url]:
		l.unlinkedAds[url] = true
		l.noteUnlinkedAds(visit.Page)
	}
}

func (l *locator) noteUnlinkedAds(p *page.Page) {
	l.Coverage.Unreached = append(l.Coverage.Unreached, AdPage{URL: p.URL, Slots: p.Ads.Slots, Networks: p.Ads.Networks})
	if !isOnlyGuessed(p.Ads) {
		l.flag(Unreached, p.URL, 0, "no link reaches it, and it carries ads (%s)", strings.Join(p.Ads.Networks, ", "))
	}
	l.checkPage(p, 0)
}

// findOriginal returns the ranked page of which another is only a view, as /story?ref=letter is of /story.
//
// Any page can name any other as canonical, so their paths must be the same. Many a site
// serves all its pages from the path of its home page, so a view of that must look like it, too.
func (l *locator) findOriginal(view *page.Page) (number int, found bool) {
	number, found = l.find(view.Canonical)
	if !found || view.Broken() {
		return 0, false
	}
	original := l.Site.Pages[number]
	if original.Broken() || barePath(view.URL) != barePath(view.Canonical) && barePath(view.URL) != barePath(original.URL) {
		return 0, false
	}
	isHome := number == 0 || barePath(original.URL) == "" && !strings.Contains(original.URL, "?")
	return number, !isHome || looksLike(view, original)
}

// barePath has neither the query nor a final slash.
func barePath(url string) string {
	path, _, _ := strings.Cut(weburl.Path(url), "?")
	return strings.TrimSuffix(path, "/")
}

func looksLike(view, original *page.Page) bool {
	slots := func(p *page.Page) int { return cmp.Or(p.Ads, new(page.Ads)).Slots }
	nearly := func(a, b int64) bool { return 4*max(a, b) <= 5*min(a, b) }
	return view.Title == original.Title && slots(view) <= slots(original) && nearly(view.Size, original.Size) &&
		len(view.AllLinks()) >= len(original.AllLinks())*4/5
}

func (l *locator) stateOf(url string, visit page.Visit, crawled bool) (state, reason string) {
	p, skip := visit.Page, l.skipped[url]
	if len(visit.Skipped) > 0 {
		skip = visit.Skipped[0].Reason
	}
	switch {
	case !crawled && !l.inDomain(url):
		return Offsite, ""
	case p == nil && skip == "" && len(visit.Redirects) > 0:
		return Missing, "it redirects without end"
	case p == nil:
		return Unknown, "it was not requested: " + cmp.Or(string(skip), "too many rows")
	case p.Status == 404 || p.Status == 410:
		return Missing, fmt.Sprint("it answers ", p.Status)
	case p.Soft404:
		return Missing, "it answers 200, and says that it does not exist"
	case p.Broken():
		return Unknown, cmp.Or(p.Problem, fmt.Sprint("it answers ", p.Status))
	case crawled:
		return Ranked, ""
	case !l.isComplete:
		return Unknown, "the crawl was cut short"
	case l.whyBlind != "":
		return Unknown, l.whyBlind
	case skip != "":
		return Unknown, fmt.Sprintf("links lead to it that the crawl did not follow (%s)", skip)
	case l.linked[bareHost(url)]:
		return Unknown, "the site links to parts of its host that the crawl did not cover"
	}
	return Unlinked, ""
}
