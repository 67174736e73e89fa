package audit

import (
	"context"
	"slices"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/ranking"
)

// Report is an audit as it is shown.
type Report struct {
	*ranking.Ranking
	*Audit
	// AdsUnchecked is set for a run made with --no-ads, whose figures for ads say nothing.
	AdsUnchecked bool `json:"ads_unchecked,omitempty"`
}

const nobodyLooked = "nobody looked for ads, because the run was made with --no-ads"

// Report joins the audit to its crawl's ranking.
func (a *Audit) Report(ctx context.Context, r *run.Run) (Report, error) {
	byReaders, err := r.ByReaders(ctx)
	if err != nil {
		return Report{}, err
	}
	found := *a
	if !r.LookedForAds() {
		found.Notes = append([]string{nobodyLooked}, a.Notes...)
	}
	verdicts := map[sellerKey]*bool{}
	for _, s := range a.Sellers {
		verdicts[sellerKey{s.AdsTxt, s.System, s.ID}] = s.Authorized
	}
	shown := ranking.Of(r)
	if byReaders != nil {
		shown.AddReaderRanks(byReaders.Ranks)
	} else {
		found.Notes = append(slices.Clip(found.Notes), "there are no reader ranks: the run "+run.ErrNoKinds.Error())
	}
	found.Layouts = withoutPictures(a.Layouts)
	measured := map[string]*Measurement{}
	for i, m := range found.Layouts {
		measured[m.URL] = &found.Layouts[i]
	}
	for i, p := range shown.Pages {
		shown.Pages[i].Ads = adsOf(r, r.Site.Pages[p.Number], measured[p.URL], verdicts)
		if m := measured[p.URL]; m != nil {
			shown.Pages[i].Layout = &m.Layout
		}
	}
	if len(a.Layouts) > 0 {
		shown.Refused, found.RefusedInLayouts = page.SumRefused(slices.Concat(shown.Refused, a.RefusedInLayouts)), nil
	}
	return Report{Ranking: shown, Audit: &found, AdsUnchecked: !r.LookedForAds()}, nil
}

// sellerKey names an account under one ads.txt file.
type sellerKey struct{ file, system, id string }

// withoutPictures returns copies. Pictures are for the HTML report only.
func withoutPictures(all []Measurement) []Measurement {
	plainView := func(v *page.View) *page.View {
		if v == nil {
			return nil
		}
		plain := *v
		plain.Picture = nil
		return &plain
	}
	plainLayout := func(l page.Layout) page.Layout {
		l.Mobile, l.Desktop = plainView(l.Mobile), plainView(l.Desktop)
		return l
	}
	all = slices.Clone(all)
	for i, m := range all {
		all[i].Layout.Layout = plainLayout(m.Layout.Layout)
		if m.Paid != nil {
			all[i].Paid = new(plainLayout(*m.Paid))
		}
	}
	return all
}

// adsOf adds the accounts that a measurement found. That may be nil.
func adsOf(r *run.Run, p *page.Page, m *Measurement, verdicts map[sellerKey]*bool) *ranking.Ads {
	shown := &ranking.Ads{State: stateOf(r, p.Ads), Networks: []string{}, Accounts: []ranking.Account{}}
	var accounts []page.Account
	if p.Ads.Present() {
		shown.Networks, shown.Slots, accounts = p.Ads.Networks, p.Ads.Slots, p.Ads.Accounts
	}
	if m != nil {
		accounts = slices.Concat(accounts, m.runTimeAccounts())
	}
	for _, account := range accounts {
		if slices.ContainsFunc(shown.Accounts, func(known ranking.Account) bool { return known.System == account.System && known.ID == account.ID }) {
			continue
		}
		shown.Accounts = append(shown.Accounts, ranking.Account{
			Network:    account.Network,
			System:     account.System,
			ID:         account.ID,
			Authorized: verdicts[sellerKey{adsTxtOf(r, p.URL), account.System, account.ID}],
		})
	}
	return shown
}

func stateOf(r *run.Run, ads *page.Ads) string {
	switch {
	case !r.LookedForAds():
		return "unchecked"
	case !ads.Present():
		return "none"
	case ads.Slots == 0:
		return "loader" // It makes slots that served HTML does not show.
	}
	return "slots"
}

// Keep leaves only some pages in the lists of pages.
func (r *Report) Keep(shown run.Shown) {
	r.Ranking.Keep(shown)
	coverage := *r.Coverage
	coverage.Best = run.Only(shown, coverage.Best, func(p AdPage) string { return p.URL })
	r.Coverage = &coverage
}
