package sites

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/web/adstxt"
)

// Ties are what a site's ads.txt says of who is behind it.
type Ties struct {
	Owner string `json:"owner,omitempty"`
	// Direct has each DIRECT account, as "system, id".
	Direct []string `json:"direct,omitempty"`
}

// TiesOf reads them from a site's files.
func TiesOf(copies adstxt.Copies) (ties Ties) {
	for _, fetched := range copies {
		file := adstxt.Parse(fetched.Text)
		if owners := file.Variables["ownerdomain"]; len(owners) > 0 {
			ties.Owner = cmp.Or(ties.Owner, owners[0])
		}
		for _, record := range file.Records {
			if record.Direct && record.System != "placeholder.example.com" {
				ties.Direct = append(ties.Direct, record.System+", "+strings.ToLower(record.Account))
			}
		}
	}
	ties.Direct = slices.Compact(slices.Sorted(slices.Values(ties.Direct)))
	return ties
}

// Relation is some sites that have the same owner, or the same DIRECT seller accounts. It changes no advice,
// as honest publishers have several sites too, and those of one ad manager all list its accounts.
type Relation struct {
	Sites []string `json:"sites"`
	Owner string   `json:"owner,omitempty"`
	// Accounts has the first few of AccountCount.
	Accounts     []string `json:"direct_accounts,omitempty"`
	AccountCount int      `json:"direct_account_count,omitempty"`
}

// Shared words what the sites have in common.
func (r Relation) Shared() string {
	var parts []string
	if r.Owner != "" {
		parts = append(parts, "the owner "+r.Owner)
	}
	if r.AccountCount == 1 {
		parts = append(parts, "the DIRECT account "+r.Accounts[0])
	} else if r.AccountCount > 1 {
		parts = append(parts, fmt.Sprintf("%d DIRECT accounts, such as %s", r.AccountCount, r.Accounts[0]))
	}
	return strings.Join(parts, ", and ")
}

// Relate returns one relation for each set of sites that share something, owners and small sets first.
func Relate(ties map[string]Ties) []Relation {
	const mostAccounts, mostRelations = 5, 200
	byOwner, byAccount := map[string][]string{}, map[string][]string{}
	for _, site := range slices.Sorted(maps.Keys(ties)) {
		owner := cmp.Or(ties[site].Owner, site) // A site that names no owner may be another's.
		byOwner[owner] = append(byOwner[owner], site)
		for _, account := range ties[site].Direct {
			byAccount[account] = append(byAccount[account], site)
		}
	}
	related, places := []Relation{}, map[string]int{}
	among := func(sites []string) *Relation {
		key := strings.Join(sites, " ")
		if _, isKnown := places[key]; !isKnown {
			places[key], related = len(related), append(related, Relation{Sites: sites})
		}
		return &related[places[key]]
	}
	for _, owner := range slices.Sorted(maps.Keys(byOwner)) {
		if len(byOwner[owner]) > 1 {
			among(byOwner[owner]).Owner = owner
		}
	}
	owned := len(related)
	for _, account := range slices.Sorted(maps.Keys(byAccount)) {
		if len(byAccount[account]) > 1 {
			r := among(byAccount[account])
			r.AccountCount++
			r.Accounts = top.First(append(r.Accounts, account), mostAccounts)
		}
	}
	slices.SortStableFunc(related[owned:], func(a, b Relation) int { return len(a.Sites) - len(b.Sites) })
	return top.First(related, mostRelations)
}
