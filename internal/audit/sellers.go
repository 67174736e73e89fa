package audit

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Seller is an account seen on the site's pages.
type Seller struct {
	Network string `json:"network"`
	System  string `json:"system"`
	ID      string `json:"id"`
	// Authorized is null without a declaration, or for a kind of id that ads.txt does not list.
	Authorized *bool   `json:"authorized"`
	AdsTxt     string  `json:"ads_txt"`
	Pages      int     `json:"pages"`
	Rank       float64 `json:"rank_share"`
}

func adsTxtOf(r *run.Run, url string) string {
	if r.AdsTxt == nil {
		return ""
	}
	return r.AdsTxt[r.AdsTxt.For(url)].URL
}

func (a *auditor) checkSellers(ctx context.Context) error {
	a.addAdsTxtOfUnranked(ctx)
	for place, fetched := range a.AdsTxt {
		if a.AdsTxt.For(fetched.URL) != place { // The subdomain has no file, and the root's governs it.
			a.files = append(a.files, adstxt.Parse(""))
			continue
		}
		a.files = append(a.files, a.checkAdsTxt(fetched))
	}
	for _, seen := range a.accountsSeen() {
		a.checkAccount(seen)
	}
	slices.SortStableFunc(a.Sellers, func(x, y Seller) int { return cmp.Compare(y.Rank, x.Rank) })
	for _, pair := range a.options.Sellers {
		system, source, _ := strings.Cut(pair, "=")
		if err := a.crossCheck(ctx, strings.ToLower(system), source); err != nil {
			return unreadSellers(system, err)
		}
	}
	return nil
}

// addAdsTxtOfUnranked gets the file of a subdomain that the crawl did not reach, as that may list other sellers than the root's.
func (a *auditor) addAdsTxtOfUnranked(ctx context.Context) {
	urls := []string{a.Graph.Names[0]}
	for _, m := range a.Layouts {
		if _, isRanked := a.Lookup(m.URL); !isRanked && weburl.Host(m.URL) != weburl.Host(urls[0]) {
			urls = append(urls, m.URL)
		}
	}
	for _, p := range a.paidBeyondCrawl {
		if weburl.Host(p.URL) != weburl.Host(urls[0]) {
			urls = append(urls, p.URL)
		}
	}
	if len(urls) == 1 {
		return
	}
	for _, fetched := range a.web.AdsTxt(ctx, urls)[1:] {
		if !slices.ContainsFunc(a.AdsTxt, func(known adstxt.Copy) bool { return known.URL == fetched.URL }) {
			a.AdsTxt = append(a.AdsTxt, fetched)
		}
	}
}

// accountSeen is where an account was found, under one ads.txt file.
type accountSeen struct {
	page.Account
	// first is the URL of the first page with it.
	first    string
	pages    []int
	unranked []string
	// isMeasured is set if only the browser found it.
	isMeasured bool
}

func (a *auditor) accountsSeen() (all []*accountSeen) {
	byKey := map[sellerKey]*accountSeen{}
	entry := func(url string, account page.Account, isMeasured bool) *accountSeen {
		key := sellerKey{adsTxtOf(a.Run, url), account.System, account.ID}
		if byKey[key] == nil {
			byKey[key] = &accountSeen{Account: account, first: url, isMeasured: isMeasured}
			all = append(all, byKey[key])
		}
		return byKey[key]
	}
	for number, p := range a.adPages {
		for _, account := range p.Ads.Accounts {
			seen := entry(p.URL, account, false)
			seen.pages = append(seen.pages, number)
		}
	}
	for _, p := range a.paidBeyondCrawl {
		for _, account := range p.Ads.Accounts {
			seen := entry(p.URL, account, false)
			seen.unranked = append(seen.unranked, p.URL)
		}
	}
	for _, m := range a.Layouts {
		number, isRanked := a.Lookup(m.URL)
		for _, account := range m.runTimeAccounts() {
			switch seen := entry(m.URL, account, true); {
			case isRanked && !slices.Contains(seen.pages, number):
				seen.pages = append(seen.pages, number)
			case !isRanked && !slices.Contains(seen.unranked, m.URL):
				seen.unranked = append(seen.unranked, m.URL)
			}
		}
	}
	return all
}

func (a *auditor) checkAccount(seen *accountSeen) {
	s := Seller{
		Network: seen.Network, System: seen.System, ID: seen.ID, AdsTxt: adsTxtOf(a.Run, seen.first),
		Pages: len(seen.pages) + len(seen.unranked), Rank: a.rankOf(seen.pages),
	}
	if place := a.AdsTxt.For(seen.first); seen.Seller && a.files != nil && a.files[place].Declares() {
		s.Authorized = new(a.files[place].Authorizes(s.System, s.ID))
	}
	a.Sellers = append(a.Sellers, s)
	if s.Authorized == nil || *s.Authorized {
		return
	}
	f := a.flag(UnauthorizedSeller, "", 0, "%s, %s sells on %s, and %s does not list it", s.System, s.ID, english.Plural(s.Pages, "page", ""), s.AdsTxt)
	f.IsMeasured = seen.isMeasured
	a.concern(f, s.System+", "+s.ID, seen.pages, seen.unranked...)
}

// SellersError is a sellers.json that could not be read.
type SellersError struct{ error }

func (a *auditor) checkAdsTxt(fetched adstxt.Copy) *adstxt.File {
	file := adstxt.Parse(fetched.Text)
	if !file.Declares() && a.Site.WasHindered() && !strings.HasSuffix(fetched.Absent, "404") {
		a.notef("no seller was checked: the site blocked the crawl, and %s could not be read either", fetched.URL)
		return file
	}
	if fetched.IsUnknown() {
		a.notef("no seller was checked against %s, which could not be read: %s", fetched.URL, fetched.Absent)
		return file
	}
	if fetched.Failure != "" {
		a.notef("%s could not be read (%s), so the sellers were held against its last good copy", fetched.URL, fetched.Failure)
	}
	if fetched.WrongType != "" && file.Declares() {
		const fault = "buyers ignore a file that is not served as text/plain"
		a.flag(AdsTxtFault, fetched.URL, 0, "it is served as %s, and %s", fetched.WrongType, fault).Subject = fault
	}
	if !file.Declares() && a.Coverage.Pages > 0 {
		a.flag(AdsTxtMissing, fetched.URL, a.Coverage.Rank, "no seller can be checked, as there is no declaration: %s",
			cmp.Or(fetched.Absent, "the file has no record"))
	}
	for _, warning := range file.Warnings {
		a.flag(AdsTxtFault, fetched.URL, 0, "line %d: %s", warning.Line, warning.Text).Subject = warning.Text
	}
	return file
}
