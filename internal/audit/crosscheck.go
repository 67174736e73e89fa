package audit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/weburl"
)

// crossCheck holds ads.txt's records for one system against that system's own list.
func (a *auditor) crossCheck(ctx context.Context, system, source string) error {
	wanted := map[string]bool{}
	for _, file := range a.files {
		for _, record := range file.Records {
			wanted[strings.ToLower(record.Account)] = wanted[strings.ToLower(record.Account)] || record.System == system
		}
	}
	sellers, err := a.lookUpSellers(ctx, system, source, wanted)
	if err != nil {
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
	return domain.Root("http://" + weburl.Hostname(typed.URL) + "/")
}

func (a *auditor) lookUpSellers(ctx context.Context, system, source string, wanted map[string]bool) (map[string]adstxt.Seller, error) {
	if part := a.options.Campaign; part != nil {
		return part.Directories[system].Select(wanted), nil
	}
	body, err := openSellers(ctx, a.web, source)
	if err != nil {
		return nil, err
	}
	sellers, err := adstxt.ReadSellers(body, wanted)
	return sellers, errors.Join(err, body.Close())
}

// ReadDirectories reads each sellers.json of the options whole, by its system.
func (o *Options) ReadDirectories(ctx context.Context, web Web) (map[string]adstxt.Directory, error) {
	directories := map[string]adstxt.Directory{}
	for _, pair := range o.Sellers {
		system, source, _ := strings.Cut(pair, "=")
		body, err := openSellers(ctx, web, source)
		if err == nil {
			directories[strings.ToLower(system)], err = adstxt.ReadDirectory(body)
			err = errors.Join(err, body.Close())
		}
		if err != nil {
			return nil, unreadSellers(system, err)
		}
	}
	return directories, nil
}

func unreadSellers(system string, cause error) error {
	return &SellersError{fmt.Errorf("the sellers.json of %s could not be read: %w", system, cause)}
}

func openSellers(ctx context.Context, web Web, source string) (io.ReadCloser, error) {
	if _, isURL := weburl.Absolute(source); !isURL {
		return os.Open(source)
	}
	return web.Open(ctx, source)
}
