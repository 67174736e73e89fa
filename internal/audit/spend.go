package audit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/siterank/siterank/internal/audit/placements"
)

// Spend sums up the placements. An audit that an earlier release saved has only ByState and ByDecile.
type Spend struct {
	// Total is all of them, and WithFinding those on a page with a finding. AtRisk are those where that is medium or high.
	Total       Total `json:"total,omitzero"`
	WithFinding Total `json:"with_finding,omitzero"`
	AtRisk      Total `json:"at_risk,omitzero"`
	// NotJudged are those on other sites, or on no page that could be told.
	NotJudged Total `json:"not_judged,omitzero"`
	// Currency is that of every cost, if the report says.
	Currency string             `json:"currency,omitempty"`
	Columns  placements.Columns `json:"columns"`
	// TotalLines are the report's lines that were taken for totals, and so are in no state.
	TotalLines []int   `json:"total_lines,omitempty"`
	ByState    []Total `json:"by_state"`
	ByDecile   []Total `json:"by_decile"`
	// Actions have the placements under each kind of finding, most cost first. A placement may be under several.
	Actions []Action `json:"actions,omitzero"`
}

// Total is the sum of some placements. Its name is a state, a decile's number or a finding's code.
type Total struct {
	Name        string  `json:"name"`
	Placements  int     `json:"placements"`
	Impressions int64   `json:"impressions"`
	Cost        float64 `json:"cost"`
}

// Action is the money under one kind of finding, and what to do about it.
type Action struct {
	Total
	Severity Severity `json:"severity"`
	Advice   string   `json:"advice"`
	// URL is the page with most cost, or the finding's own if nothing was spent there.
	URL string `json:"url"`
}

func (t *Total) add(p Placement) {
	t.Placements++
	t.Impressions += *cmp.Or(p.Impressions, new(int64))
	t.Cost = RoundMoney(t.Cost + *cmp.Or(p.Cost, new(0.0)))
}

// RoundMoney drops the noise of binary fractions. Platforms give costs to six or eight places.
func RoundMoney(cost float64) float64 { return math.Round(cost*1e9) / 1e9 }

// sumSpend also flags the pages on which money went astray.
func (a *auditor) sumSpend() {
	if len(a.Placements) == 0 {
		return
	}
	read := a.options.read
	a.Spend = &Spend{Currency: read.Currency, Columns: read.Columns}
	a.Spend.Total.Name, a.Spend.WithFinding.Name, a.Spend.AtRisk.Name = "all", "with a finding", "at risk"
	a.Spend.NotJudged.Name = "not judged"
	for _, total := range read.Totals {
		a.Spend.TotalLines = append(a.Spend.TotalLines, total.Line)
	}
	a.flagAstray()
	a.joinFindings()
	a.Spend.addUp(a.Placements)
	a.listActions()
}

func (s *Spend) addUp(all []Placement) {
	states := []string{Ranked, Unlinked, Missing, Offsite, Unknown, WholeSite}
	for _, state := range states {
		s.ByState = append(s.ByState, Total{Name: state})
	}
	for decile := range 10 {
		s.ByDecile = append(s.ByDecile, Total{Name: strconv.Itoa(decile + 1)})
	}
	for _, p := range all {
		s.Total.add(p)
		s.ByState[slices.Index(states, p.State)].add(p)
		if p.State == Ranked {
			s.ByDecile[p.Decile-1].add(p)
		}
		if p.Severity != "" {
			s.WithFinding.add(p)
		} else if p.State == Offsite || p.State == Unknown || p.State == WholeSite {
			s.NotJudged.add(p)
		}
		if p.Severity.AtLeast(Medium) {
			s.AtRisk.add(p)
		}
	}
}

func (a *auditor) flagAstray() {
	byURL := map[string]*Total{}
	var astray []Placement
	for _, p := range a.Placements {
		if p.State != Unlinked && p.State != Missing {
			continue
		}
		if byURL[p.URL] == nil {
			byURL[p.URL], astray = new(Total), append(astray, p)
		}
		byURL[p.URL].add(p)
	}
	for _, p := range astray {
		total, spent := byURL[p.URL], "it is in the placement report"
		if p.Impressions != nil || p.Cost != nil {
			if total.Impressions == 0 && total.Cost == 0 {
				continue
			}
			spent = fmt.Sprintf("%s impressions and a cost of %.2f went to it", humanize.Comma(total.Impressions), total.Cost)
		}
		if p.State == Unlinked {
			a.flag(SpendUnlinked, p.URL, 0, "%s, but no link reaches it", spent)
		} else {
			a.flag(SpendMissing, p.URL, 0, "%s, but %s", spent, p.Reason)
		}
	}
}

// joinFindings gives each placement the findings on its page, and each finding the cost on its pages.
func (a *auditor) joinFindings() {
	onPage := map[string][]int{}
	for i, f := range a.Findings {
		for _, url := range f.pages {
			onPage[url] = append(onPage[url], i)
		}
	}
	for i := range a.Placements {
		p := &a.Placements[i]
		if p.State == WholeSite {
			continue
		}
		concerning := slices.Sorted(slices.Values(slices.Concat(onPage[p.URL], onPage[p.end])))
		for _, at := range slices.Compact(concerning) {
			f := &a.Findings[at]
			// Such a finding sums the rows of its own URL, and not those that redirect there.
			if (f.Code == SpendUnlinked || f.Code == SpendMissing) && f.URL != p.URL {
				continue
			}
			f.Cost = RoundMoney(f.Cost + *cmp.Or(p.Cost, new(0.0)))
			p.take(f)
		}
	}
}

func (p *Placement) take(f *Finding) {
	if !slices.Contains(p.Findings, f.Code) {
		p.Findings = append(p.Findings, f.Code)
	}
	if key := (actionKey{f.Code, f.Severity}); !slices.Contains(p.under, key) {
		p.under = append(p.under, key)
	}
	if f.Severity.AtLeast(p.Severity) {
		p.Severity = f.Severity
	}
}

// actionKey keeps apart the findings of one code that differ in severity.
type actionKey struct {
	code     string
	severity Severity
}

func (a *auditor) listActions() {
	var keys []actionKey
	actions, dearest := map[actionKey]*Action{}, map[actionKey]float64{}
	for _, f := range a.Findings {
		if key := (actionKey{f.Code, f.Severity}); actions[key] == nil {
			actions[key] = &Action{Total: Total{Name: f.Code}, Severity: f.Severity, Advice: f.Advice, URL: f.URL}
			keys = append(keys, key)
		}
	}
	for _, p := range a.Placements {
		for _, key := range p.under {
			action := actions[key]
			action.add(p)
			if cost := *cmp.Or(p.Cost, new(0.0)); action.Placements == 1 || cost > dearest[key] {
				action.URL, dearest[key] = cmp.Or(p.Page, p.URL), cost
			}
		}
	}
	a.Spend.Actions = []Action{}
	for _, key := range keys {
		a.Spend.Actions = append(a.Spend.Actions, *actions[key])
	}
	slices.SortStableFunc(a.Spend.Actions, func(x, y Action) int {
		return cmp.Or(cmp.Compare(y.Cost, x.Cost), cmp.Compare(y.Impressions, x.Impressions),
			y.Severity.level()-x.Severity.level(), cmp.Compare(x.Name, y.Name))
	})
}

// SeverityOf returns the worst severity of a kind of finding on the placement's page, or "". It is not saved with the audit.
func (p *Placement) SeverityOf(code string) (worst Severity) {
	for _, key := range p.under {
		if key.code == code && key.severity.AtLeast(worst) {
			worst = key.severity
		}
	}
	return worst
}
