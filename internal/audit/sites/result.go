// Package sites turns a placement report into its sites, and their audits into advice.
package sites

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/placements"
)

// State says whether a site was audited, or why not.
type State string

// The states.
const (
	Audited     State = "audited"
	Unreachable State = "unreachable"
	Blocked     State = "blocked"
	Robots      State = "robots"
	Refused     State = "refused"
	NotAudited  State = "not-audited"
	App         State = "app"
	Unnamed     State = "unnamed"
)

// Advice is what to do about a site.
type Advice string

// The kinds of advice. Only a site that was audited has one of the first three.
const (
	Keep    Advice = "keep"
	Review  Advice = "review"
	Exclude Advice = "exclude"
	Unknown Advice = "unknown"
)

// IsWorseThan takes unknown for no worse than keep.
func (a Advice) IsWorseThan(other Advice) bool { return a.level() > other.level() }

func (a Advice) level() int { return max(0, slices.Index([]Advice{Keep, Review, Exclude}, a)) }

// Money is what some rows bought.
type Money struct {
	Impressions int64   `json:"impressions"`
	Cost        float64 `json:"cost"`
	// CostAtRisk went to pages with a medium or high finding, or to a site to exclude.
	CostAtRisk        float64 `json:"cost_at_risk"`
	ImpressionsAtRisk int64   `json:"impressions_at_risk"`
	Rows              int     `json:"rows"`
}

// Add takes in more.
func (m *Money) Add(more Money) {
	m.Impressions += more.Impressions
	m.ImpressionsAtRisk += more.ImpressionsAtRisk
	m.Cost = audit.RoundMoney(m.Cost + more.Cost)
	m.CostAtRisk = audit.RoundMoney(m.CostAtRisk + more.CostAtRisk)
	m.Rows += more.Rows
}

// Site is one site of a report, or one app.
type Site struct {
	Name string `json:"site"`
	Money
	State  State  `json:"state"`
	Advice Advice `json:"advice"`
	// Reason says why it was not audited, or else gives the advice's first ground.
	Reason   string          `json:"reason,omitempty"`
	Findings []audit.Finding `json:"findings"`
	// Evidence is nil for a site that was never crawled. A report may have a million of those.
	*Evidence
}

// Evidence is what a site's audit found.
type Evidence struct {
	Run      int64 `json:"run,omitempty"`
	Pages    int   `json:"pages"`
	Complete bool  `json:"complete"`
	// Grounds are the rules that the advice rests on.
	Grounds []Ground `json:"grounds,omitempty"`
	// Flagged are the pages with a medium or high finding, most cost first.
	Flagged []FlaggedPage `json:"flagged,omitempty"`
	Notes   []string      `json:"notes,omitempty"`
}

// Ground is a rule that held.
type Ground struct {
	Rule   string `json:"rule"`
	Advice Advice `json:"advice"`
	Detail string `json:"detail"`
	// URL is the page to look at first.
	URL string `json:"url"`
}

// FlaggedPage is a page to exclude.
type FlaggedPage struct {
	URL      string   `json:"url"`
	Cost     float64  `json:"cost"`
	Findings []string `json:"findings"`
}

// Result is a whole campaign.
type Result struct {
	// Campaign is its number, or 0 if it was not saved.
	Campaign int64 `json:"campaign,omitempty"`
	// Name is that of a configured campaign, and Source the name of its report.
	Name    string    `json:"name,omitempty"`
	Source  string    `json:"source"`
	Started time.Time `json:"started"`
	// Pending counts the sites that are still to be audited.
	Pending  int                `json:"pending"`
	Currency string             `json:"currency,omitempty"`
	Columns  placements.Columns `json:"columns"`
	Notes    []string           `json:"notes,omitempty"`

	Total    Money            `json:"total"`
	ByAdvice map[Advice]Tally `json:"by_advice"`
	ByState  map[State]Tally  `json:"by_state"`
	Related  []Relation       `json:"related"`
	// Sites come by cost at risk, and then by cost. They are last, so that they can be written one by one.
	Sites []Site `json:"sites"`
}

// Tally is some sites and their money.
type Tally struct {
	Sites int `json:"sites"`
	Money
}

func (t Tally) with(s Site) Tally {
	t.Sites++
	t.Add(s.Money)
	return t
}

// Sum sorts the sites and adds them up.
func (r *Result) Sum() {
	slices.SortStableFunc(r.Sites, func(a, b Site) int {
		return cmp.Or(cmp.Compare(b.CostAtRisk, a.CostAtRisk), cmp.Compare(b.ImpressionsAtRisk, a.ImpressionsAtRisk),
			b.Advice.level()-a.Advice.level(), byMoney(a.Money, b.Money))
	})
	r.Total, r.ByAdvice, r.ByState = Money{}, map[Advice]Tally{}, map[State]Tally{}
	for _, s := range r.Sites {
		r.Total.Add(s.Money)
		r.ByAdvice[s.Advice] = r.ByAdvice[s.Advice].with(s)
		r.ByState[s.State] = r.ByState[s.State].with(s)
	}
}

// byMoney puts most cost first, or else most impressions, or else most rows.
func byMoney(a, b Money) int {
	return cmp.Or(cmp.Compare(b.Cost, a.Cost), cmp.Compare(b.Impressions, a.Impressions), b.Rows-a.Rows)
}

// WriteJSON writes a site a line, so that a million of them are never held as text.
func (r Result) WriteJSON(w io.Writer) error {
	all := r.Sites
	r.Sites = []Site{}
	head, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s", bytes.TrimSuffix(head, []byte("]\n}")))
	for i, s := range all {
		line, err := json.Marshal(s)
		if err != nil {
			return err
		}
		if i > 0 {
			fmt.Fprint(out, ",")
		}
		fmt.Fprintf(out, "\n    %s", line)
	}
	fmt.Fprint(out, "\n  ]\n}\n")
	return out.Flush()
}
