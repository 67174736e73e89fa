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
	for i, p := range shown.Pages {
		shown.Pages[i].Ads = adsOf(r, r.Site.Pages[p.Number], verdicts)
	}
	return Report{Ranking: shown, Audit: &found, AdsUnchecked: !r.LookedForAds()}, nil
}

// sellerKey names an account under one ads.txt file.
type sellerKey struct{ file, system, id string }

func adsOf(r *run.Run, p *page.Page, verdicts map[sellerKey]*bool) *ranking.Ads {
	shown := &ranking.Ads{State: stateOf(r, p.Ads), Networks: []string{}, Accounts: []ranking.Account{}}
	if !p.Ads.Present() {
		return shown
	}
	shown.Networks, shown.Slots = p.Ads.Networks, p.Ads.Slots
	for _, account := range p.Ads.Accounts {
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
