package audit

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/web/adstxt"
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
	for place, fetched := range a.AdsTxt {
		if a.AdsTxt.For(fetched.URL) != place { // The subdomain has no file, and the root's governs it.
			a.files = append(a.files, adstxt.Parse(""))
			continue
		}
		a.files = append(a.files, a.checkAdsTxt(fetched))
	}
	at, pages := map[[3]string]int{}, [][]int{}
	for number, p := range a.adPages {
		for _, account := range p.Ads.Accounts {
			key := [3]string{adsTxtOf(a.Run, p.URL), account.System, account.ID}
			if _, known := at[key]; !known {
				seller := Seller{Network: account.Network, System: account.System, ID: account.ID, AdsTxt: key[0]}
				if place := a.AdsTxt.For(p.URL); account.Seller && a.files != nil && a.files[place].Declares() {
					seller.Authorized = new(a.files[place].Authorizes(account.System, account.ID))
				}
				at[key], a.Sellers, pages = len(pages), append(a.Sellers, seller), append(pages, nil)
			}
			pages[at[key]] = append(pages[at[key]], number)
		}
	}
	for i := range a.Sellers {
		s := &a.Sellers[i]
		if s.Pages, s.Rank = len(pages[i]), a.rankOf(pages[i]); s.Authorized != nil && !*s.Authorized {
			a.concern(a.flag(UnauthorizedSeller, "", 0, "%s, %s sells on %s, and %s does not list it", s.System, s.ID, english.Plural(s.Pages, "page", ""), s.AdsTxt),
				s.System+", "+s.ID, pages[i])
		}
	}
	slices.SortStableFunc(a.Sellers, func(x, y Seller) int { return cmp.Compare(y.Rank, x.Rank) })
	for _, pair := range a.options.Sellers {
		system, source, _ := strings.Cut(pair, "=")
		if err := a.crossCheck(ctx, strings.ToLower(system), source); err != nil {
			return &SellersError{fmt.Errorf("the sellers.json of %s could not be read: %w", system, err)}
		}
	}
	return nil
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
