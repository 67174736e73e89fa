package sites

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/publicsuffix"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/weburl"
)

// Task is a site to audit, with the rows that were paid for on it.
type Task struct {
	Site Site
	// Rows have most cost first, and one for each address. Beyond [audit.MostPaidPages] they count only toward the site's money.
	Rows []placements.Row
}

// Group puts every row of a report into one site. It returns the sites with most spend as tasks, and the others as they will stay.
func Group(report *placements.Report, mostSites int) (tasks []Task, rest []Site) {
	type key struct {
		name  string
		state State
	}
	var all []Site
	places := map[key]int32{}
	placeOfRow := make([]int32, len(report.Rows))
	for i, row := range report.Rows {
		name, state := classify(row)
		place, isKnown := places[key{name, state}]
		if !isKnown {
			place = int32(len(all))
			places[key{name, state}] = place
			all = append(all, Site{Name: name, State: state})
		}
		all[place].Add(moneyOf(row))
		placeOfRow[i] = place
	}

	var candidates []int32
	for place, s := range all {
		if s.State == NotAudited {
			candidates = append(candidates, int32(place))
		}
	}
	slices.SortStableFunc(candidates, func(a, b int32) int { return byMoney(all[a].Money, all[b].Money) })
	taskAt := map[int32]int{}
	for i, place := range candidates[:min(mostSites, len(candidates))] {
		taskAt[place], tasks = i, append(tasks, Task{Site: all[place]})
	}
	for i, row := range report.Rows {
		if task, isTask := taskAt[placeOfRow[i]]; isTask {
			tasks[task].Rows = append(tasks[task].Rows, row)
		}
	}
	for i := range tasks {
		tasks[i].Rows = condense(tasks[i].Rows)
	}
	rest = all[:0]
	for place, s := range all {
		if _, isTask := taskAt[int32(place)]; !isTask {
			rest = append(rest, s)
		}
	}
	return tasks, rest
}

// Unaudited returns a site as one of which nothing is known. Without a reason it gets its state's usual one.
func Unaudited(s Site, state State, reason string) Site {
	usual := map[State]string{
		NotAudited: "it is past --max-sites",
		App:        "it is an app or a platform's own product, and has no pages to audit",
		Unnamed:    "the report gives no address for it",
	}
	s.State, s.Advice, s.Reason = state, Unknown, cmp.Or(reason, usual[state])
	if s.Findings == nil {
		s.Findings = []audit.Finding{}
	}
	return s
}

func moneyOf(row placements.Row) Money {
	m := Money{Rows: 1}
	if row.Impressions != nil {
		m.Impressions = *row.Impressions
	}
	if row.Cost != nil {
		m.Cost = *row.Cost
	}
	return m
}

// condense adds up the rows of one address, as a report has one for each day or creative.
func condense(rows []placements.Row) []placements.Row {
	places := map[string]int{}
	merged := rows[:0]
	for _, row := range rows {
		place, isKnown := places[row.URL]
		if !isKnown {
			places[row.URL], merged = len(merged), append(merged, row)
			continue
		}
		sum := moneyOf(merged[place])
		sum.Add(moneyOf(row))
		if row.Impressions != nil {
			merged[place].Impressions = &sum.Impressions
		}
		if row.Cost != nil {
			merged[place].Cost = &sum.Cost
		}
	}
	slices.SortStableFunc(merged, func(a, b placements.Row) int { return byMoney(moneyOf(a), moneyOf(b)) })
	return slices.Clone(top.First(merged, audit.MostPaidPages))
}

var (
	// platformProduct is inventory that a platform names in place of a site.
	platformProduct = regexp.MustCompile(`(?i)^(gmail|youtube|(google )?discover)\b`)
	// platformHosts are apps, or have pages that are not where the ad was shown.
	platformHosts = []string{"youtube.com", "youtu.be", "mail.google.com", "adsenseformobileapps.com"}
	appStores     = []string{"play.google.com", "apps.apple.com", "itunes.apple.com"}
)

// classify names a row's site. The state is NotAudited for one that can be audited.
func classify(row placements.Row) (name string, state State) {
	host := hostOf(row)
	within := func(other string) bool { return weburl.Within(host, other) }
	switch {
	case host == "" && (row.NamesAnApp() || platformProduct.MatchString(row.URL)):
		return row.URL, App
	case host == "" && (row.URL == "" || row.IsAddress):
		return "(unnamed)", Unnamed
	case host == "":
		return row.URL, Unnamed
	case within("anonymous.google"):
		return "anonymous.google", Unnamed
	case slices.ContainsFunc(appStores, within) || isBundleID(row.URL):
		return row.URL, App
	case slices.ContainsFunc(platformHosts, within):
		return strings.TrimPrefix(host, "www."), App
	}
	return domain.Root("http://" + host + "/"), NotAudited
}

// hostOf returns the host with any port, or "" for a row that has none.
func hostOf(row placements.Row) string {
	if !row.IsAddress || strings.HasPrefix(row.URL, "/") && !strings.HasPrefix(row.URL, "//") {
		return ""
	}
	if host := weburl.PlainHost(row.URL); host != "" {
		return host
	}
	typed, _ := weburl.ParseTyped(row.URL) // The reader has parsed it.
	return strings.TrimSuffix(weburl.Host(typed.URL), ".")
}

// isBundleID spots an app's id, such as com.studio.game, which reads as a domain backwards.
func isBundleID(text string) bool {
	first, rest, _ := strings.Cut(strings.ToLower(text), ".")
	if strings.ContainsAny(text, "/:") || len(first) > 3 || !strings.Contains(rest, ".") {
		return false
	}
	last := rest[strings.LastIndexByte(rest, '.')+1:]
	_, isKnownEnd := publicsuffix.PublicSuffix("name." + last)
	_, isKnownStart := publicsuffix.PublicSuffix("name." + first)
	switch {
	case slices.Contains([]string{"com", "org", "net", "example", "test", "localhost", "invalid", "internal", "local"}, last):
		return false
	case first == "com" || first == "air":
		return len(last) > 2
	}
	return isKnownStart && (!isKnownEnd || last == "android")
}
