package audit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

// A template puts the same fault on every page. From this many pages on it is one finding, with a list of them.
const fewestGrouped = 3

// groupSubject is the subject of such a finding.
const groupSubject = "pages"

func isAboutAPage(code string) bool {
	return slices.Contains([]string{
		HiddenSlot, ThinPage, ErrorPage, HighSpamMass, Unreached, NoindexPage, HighDensity, FastRefresh, LargeSticky, StackedSlots, MoreAdsWhenPaid,
		HeavyPaidPage,
	}, code)
}

// IsGroup reports that the finding stands for an equal one on each of its URLs.
func (f *Finding) IsGroup() bool { return f.Subject == groupSubject && isAboutAPage(f.Code) }

func grouped(findings []Finding) []Finding {
	// Findings of one code but of another severity are not equal.
	kindOf := func(f Finding) string { return f.Code + " " + string(f.Severity) }
	byKind := map[string][]Finding{}
	for _, f := range findings {
		if isAboutAPage(f.Code) {
			byKind[kindOf(f)] = append(byKind[kindOf(f)], f)
		}
	}
	findings = slices.DeleteFunc(findings, func(f Finding) bool { return len(byKind[kindOf(f)]) >= fewestGrouped })
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		if len(byKind[kind]) >= fewestGrouped {
			findings = append(findings, merged(byKind[kind]))
		}
	}
	for i := range findings {
		findings[i].pages = nil
	}
	return findings
}

func merged(equals []Finding) Finding {
	slices.SortStableFunc(equals, func(x, y Finding) int { return cmp.Or(cmp.Compare(y.Cost, x.Cost), cmp.Compare(y.Rank, x.Rank)) })
	group := equals[0]
	group.Subject, group.PageCount, group.Rank, group.Cost = groupSubject, len(equals), 0, 0
	group.Detail = fmt.Sprintf("on %s pages; on this one, %s", humanize.Comma(int64(len(equals))), group.Detail)
	for _, f := range equals {
		group.URLs = append(group.URLs, f.URL)
		group.Rank += f.Rank
		group.Cost = RoundMoney(group.Cost + f.Cost)
	}
	return group
}

// Narrowed returns a group's finding for some of its pages only, which hold the given rank.
func (f Finding) Narrowed(urls []string, rank float64) Finding {
	if len(urls) == len(f.URLs) {
		return f
	}
	f.Detail = fmt.Sprintf("on %s, of the %d with this finding", english.Plural(len(urls), "page", ""), f.PageCount)
	f.URL, f.URLs, f.PageCount, f.Rank, f.Cost = urls[0], urls, len(urls), rank, 0
	return f
}
