package browser

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/siterank/siterank/crawler/page"
)

// answeredNetworks are those whose slots can be measured: a stand-in fills them, or the site itself does.
var answeredNetworks = []string{"gpt", "adsense", "amazon", "prebid", "direct", "affiliate", "unknown"}

// judge decides whether a page's figures can be relied on. A page whose ads we cannot see must never seem to have none.
func judge(mobile, wide *take) page.Layout {
	layout := page.Layout{Ads: mergeAds(mobile.ads, wide.ads)}
	layout.Problem = cmp.Or(mobile.problem(), wide.problem())
	var networks []string
	if layout.Ads != nil {
		networks = layout.Ads.Networks
	}
	unanswered := slices.DeleteFunc(slices.Clone(networks), func(name string) bool { return slices.Contains(answeredNetworks, name) })
	otherScripts := slices.Concat(mobile.otherScripts, wide.otherScripts)
	hasAds := mobile.hasAds() || wide.hasAds()
	hasRoom := mobile.hasRoom() || wide.hasRoom()
	switch {
	case layout.Problem != "" || hasAds:
	case len(unanswered) > 0:
		layout.Problem = fmt.Sprintf("its slots are made by the scripts of %s, which are never run", listOf(unanswered))
	case hasRoom:
	case slices.Contains(networks, "adsense") && layout.Ads.Slots == 0:
		layout.Problem = "it has AdSense's auto ads, which only Google's own script can place"
	case slices.ContainsFunc(networks, func(name string) bool { return name != "affiliate" }):
		layout.Problem = fmt.Sprintf("it has the tags of %s, but asked for no ad: it may wait for consent, or for a script that was not run", listOf(networks))
	case len(otherScripts) > 0:
		layout.Problem = fmt.Sprintf("no slot appeared, but the scripts from %s were not run, and may make some", listOf(otherScripts))
	}
	if layout.Problem != "" {
		return layout
	}
	layout.Mobile, layout.Desktop = mobile.view, wide.view
	caveat := func(format string, names []string) {
		if len(names) > 0 {
			layout.Caveats = append(layout.Caveats, fmt.Sprintf(format, listOf(names)))
		}
	}
	caveat("the ads of %s are left out, as their scripts are never run", unanswered)
	caveat("the scripts from %s were not run", otherScripts)
	caveat("the styles from %s were not loaded", slices.Concat(mobile.otherStyles, wide.otherStyles))
	if mobile.lacksPictures || wide.lacksPictures {
		layout.Caveats = append(layout.Caveats, "grey boxes stand for pictures that were not loaded")
	}
	return layout
}

// problem says why the page did not look as it does to a reader, if so.
func (t *take) problem() string {
	switch {
	case t.failure != nil:
		return t.failure.Error()
	case t.lostStyle != "":
		return fmt.Sprintf("its style sheet %.200s is forbidden by robots.txt, or did not load", t.lostStyle)
	case len(t.otherStyles) > 0 && !t.hasStyles:
		return fmt.Sprintf("its styles come from %s: allow that with --render-allow", listOf(t.otherStyles))
	case t.leftFor != "" && !t.hasAds():
		return fmt.Sprintf("a script sends the reader on to %.200s", t.leftFor)
	case t.view == nil && len(t.otherScripts) > 0:
		return fmt.Sprintf("it shows nothing without the scripts from %s: allow that with --render-allow", listOf(t.otherScripts))
	case t.view == nil:
		return "it shows nothing"
	}
	return ""
}

func (t *take) hasAds() bool {
	return slices.ContainsFunc(t.Slots, func(s foundSlot) bool { return !s.IsEmpty && (s.WasShown || len(s.Requests) > 0) })
}

// hasRoom reports space that is kept free for an ad.
func (t *take) hasRoom() bool {
	return slices.ContainsFunc(t.Slots, func(s foundSlot) bool { return s.WasShown })
}

func listOf(names []string) string {
	const mostNamed = 3
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	if len(names) > mostNamed {
		names = append(names[:mostNamed], fmt.Sprintf("%d more", len(names)-mostNamed))
	}
	return english.WordSeries(names, "and")
}

// mergeAds keeps the networks and accounts of both screens. It returns nil for a page without ads.
func mergeAds(both ...*page.Ads) (merged *page.Ads) {
	for _, one := range both {
		if !one.Present() {
			continue
		}
		merged = cmp.Or(merged, new(page.Ads))
		merged.Slots, merged.Guessed = max(merged.Slots, one.Slots), max(merged.Guessed, one.Guessed)
		merged.Networks = slices.Compact(slices.Sorted(slices.Values(slices.Concat(merged.Networks, one.Networks))))
		for _, account := range one.Accounts {
			if !slices.Contains(merged.Accounts, account) {
				merged.Accounts = append(merged.Accounts, account)
			}
		}
	}
	return merged
}
