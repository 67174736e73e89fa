package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/internal/adstxt"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/weburl"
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

func adsTxtOf(r *pipeline.Result, url string) string {
	if r.AdsTxt == nil {
		return ""
	}
	return r.AdsTxt[r.AdsTxt.For(url)].URL
}

func (a *auditor) checkSellers(ctx context.Context) error {
	for _, fetched := range a.AdsTxt {
		a.files = append(a.files, a.checkAdsTxt(fetched))
	}
	at, pages := map[[3]string]int{}, [][]int{}
	for number, p := range a.adPages {
		for _, account := range p.Ads.Accounts {
			key := [3]string{adsTxtOf(a.Result, p.URL), account.System, account.ID}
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
	if !file.Declares() && a.Coverage.Pages > 0 {
		a.flag(AdsTxtMissing, fetched.URL, a.Coverage.Rank, "no seller can be checked, as there is no declaration: %s",
			cmp.Or(fetched.Absent, "the file has no record"))
	}
	for _, warning := range file.Warnings {
		a.flag(AdsTxtFault, fetched.URL, 0, "line %d: %s", warning.Line, warning.Text).Subject = warning.Text
	}
	return file
}

// crossCheck holds ads.txt's records for one system against that system's own list.
func (a *auditor) crossCheck(ctx context.Context, system, source string) error {
	wanted := map[string]bool{}
	for _, file := range a.files {
		for _, record := range file.Records {
			wanted[strings.ToLower(record.Account)] = wanted[strings.ToLower(record.Account)] || record.System == system
		}
	}
	body, err := a.openSellers(ctx, source)
	if err != nil {
		return err
	}
	sellers, err := adstxt.ReadSellers(body, wanted)
	if err = errors.Join(err, body.Close()); err != nil {
		return err
	}
	checked := 0
	for i, file := range a.files {
		for _, record := range file.Records {
			if record.System == system {
				checked++
				a.checkRecord(a.AdsTxt[i].URL, file, record, sellers)
			}
		}
	}
	if checked == 0 {
		a.notef("ads.txt has no record for %s, so its sellers.json had nothing to confirm", system)
	}
	return nil
}

func (a *auditor) checkRecord(url string, file *adstxt.File, record adstxt.Record, sellers map[string]adstxt.Seller) {
	var rank float64
	for _, seen := range a.Sellers {
		if seen.System == record.System && strings.EqualFold(seen.ID, record.Account) {
			rank += seen.Rank
		}
	}
	flag := func(code, fault string) {
		subject := record.System + ", " + record.Account
		a.flag(code, url, rank, "line %d: %s %s", record.Line, subject, fault).Subject = subject
	}
	owners := slices.Concat([]string{url}, file.Variables["ownerdomain"], a.files[0].Variables["ownerdomain"], file.Variables["managerdomain"])
	switch seller, listed := sellers[strings.ToLower(record.Account)]; {
	case !listed:
		flag(SellerUnlisted, "is not in that system's sellers.json")
	case !record.Direct:
	case strings.EqualFold(string(seller.Type), "intermediary"):
		flag(SellerIntermediary, "is declared DIRECT, but sellers.json lists it as an INTERMEDIARY")
	case seller.Domain != "" && !slices.ContainsFunc(owners, func(owner string) bool { return rootOf(owner) == rootOf(string(seller.Domain)) }):
		flag(SellerOtherOwner, fmt.Sprintf("is declared DIRECT, but sellers.json gives it to %s", seller.Domain))
	}
}

func rootOf(address string) string {
	typed, _ := weburl.ParseTyped(address) // what is no address has no root
	return weburl.RootDomain("http://" + weburl.Hostname(typed.URL) + "/")
}

func (a *auditor) openSellers(ctx context.Context, source string) (io.ReadCloser, error) {
	if _, isURL := weburl.Absolute(source); !isURL {
		return os.Open(source)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, source, nil)
	if err != nil {
		return nil, err
	}
	request.Close = true
	request.Header.Set("User-Agent", a.Settings.Crawl.UserAgent)
	response, err := (&http.Client{Timeout: 10 * time.Minute}).Do(request)
	if err != nil {
		return nil, err
	} else if response.StatusCode != http.StatusOK {
		return nil, errors.Join(fmt.Errorf("it answered %d", response.StatusCode), response.Body.Close())
	}
	return response.Body, nil
}
