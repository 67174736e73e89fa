package audit

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Measurement is a page as a browser showed it. The page may be one that no link reaches.
type Measurement struct {
	URL string `json:"url"`
	ranking.Layout
}

// measure opens the pages that matter most in the browser, and holds them to the industry's rules.
func (a *auditor) measure(ctx context.Context) error {
	if a.options.Layout == 0 || a.web == nil {
		return nil
	}
	urls := top.First(a.pagesToMeasure(), a.options.Layout)
	visits := urls
	if a.options.PaidQuery != "" {
		visits = slices.Clone(urls)
		for _, url := range urls {
			visits = append(visits, withQuery(url, a.options.PaidQuery))
		}
	}
	layouts, err := a.web.Measure(ctx, visits)
	if err != nil {
		return err
	}
	for i, url := range urls {
		m := Measurement{URL: url, Layout: ranking.Layout{Layout: layouts[i]}}
		if a.options.PaidQuery != "" {
			m.Paid = &layouts[len(urls)+i]
		}
		a.Layouts = append(a.Layouts, m)
		a.checkLayout(m)
	}
	a.noteUnmeasured()
	return nil
}

// pagesToMeasure has those with most spend first. The others follow by reader rank, those that show ads before those that do not.
func (a *auditor) pagesToMeasure() []string {
	var urls []string
	paid := map[string]*Total{}
	for _, p := range a.Placements {
		if !isMeasurable(p.fetched) {
			continue
		}
		if paid[p.end] == nil {
			paid[p.end], urls = new(Total), append(urls, p.end)
		}
		paid[p.end].add(p)
	}
	slices.SortStableFunc(urls, func(x, y string) int {
		return cmp.Or(cmp.Compare(paid[y].Cost, paid[x].Cost), cmp.Compare(paid[y].Impressions, paid[x].Impressions))
	})

	ranked := cmp.Or(a.byReaders, a.Run)
	kinds := a.Kinds(ranked.Twins())
	var withoutAds []string
	for _, number := range top.Order(ranked.Ranks) {
		switch p := a.Site.Pages[number]; {
		case paid[p.URL] != nil || !isMeasurable(p) || kinds[number] == page.KindDuplicate:
		case p.Ads.Present():
			urls = append(urls, p.URL)
		default:
			withoutAds = append(withoutAds, p.URL)
		}
	}
	return append(urls, withoutAds...)
}

func isMeasurable(p *page.Page) bool {
	return p != nil && p.Status == 200 && p.IsHTML() && !p.Soft404
}

func withQuery(url, query string) string {
	address, route := weburl.CutRoute(url)
	separator := "?"
	if strings.Contains(address, "?") {
		separator = "&"
	}
	spelled, _ := weburl.Absolute(address + separator + query) // Any query can be escaped.
	return spelled + route
}

func (a *auditor) noteUnmeasured() {
	failed := slices.DeleteFunc(slices.Clone(a.Layouts), func(m Measurement) bool { return m.Problem == "" })
	if len(failed) > 0 {
		a.notef("%d of %d pages could not be measured, which does not mean that they have no ads; %s, because %s",
			len(failed), len(a.Layouts), failed[0].URL, failed[0].Problem)
	}
}

// WasMeasured reports that the audit has a page's figures from the browser.
func (a *Audit) WasMeasured(url string) bool {
	return slices.ContainsFunc(a.Layouts, func(m Measurement) bool { return m.URL == url && m.Problem == "" })
}

// runTimeAccounts returns those that the page's scripts held on any of its visits.
func (m *Measurement) runTimeAccounts() (accounts []page.Account) {
	for _, layout := range []*page.Layout{&m.Layout.Layout, m.Paid} {
		if layout != nil && layout.Ads != nil {
			accounts = append(accounts, layout.Ads.Accounts...)
		}
	}
	return accounts
}

// isOutdated spots a slot that the markup seems to hide, on a page where the browser has shown the truth.
func (a *auditor) isOutdated(f Finding) bool {
	return f.Code == HiddenSlot && !f.IsMeasured && a.WasMeasured(f.URL)
}

func (a *auditor) noteBrowser() {
	if len(a.Layouts) == 0 {
		return
	}
	a.RefusedInLayouts = a.web.Refused()
	for _, warning := range a.web.Warnings() {
		if !slices.Contains(a.Summary.Warnings, warning) {
			a.notef("%s", warning)
		}
	}
}
