package audit

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"
)

// Spend sums up the placements.
type Spend struct {
	ByState  []Total `json:"by_state"`
	ByDecile []Total `json:"by_decile"`
}

// Total is the sum of some placements. Its name is a state or a decile's number.
type Total struct {
	Name        string  `json:"name"`
	Placements  int     `json:"placements"`
	Impressions int64   `json:"impressions"`
	Cost        float64 `json:"cost"`
}

func (t *Total) add(p Placement) {
	if t.Placements++; p.Impressions != nil {
		t.Impressions += *p.Impressions
	}
	if p.Cost != nil {
		t.Cost += *p.Cost
	}
}

// sumSpend also flags the pages on which money went astray.
func (a *auditor) sumSpend() {
	if len(a.Placements) == 0 {
		return
	}
	states := []string{Ranked, Unlinked, Missing, Offsite, Unknown}
	a.Spend = new(Spend)
	for _, state := range states {
		a.Spend.ByState = append(a.Spend.ByState, Total{Name: state})
	}
	for decile := range 10 {
		a.Spend.ByDecile = append(a.Spend.ByDecile, Total{Name: strconv.Itoa(decile + 1)})
	}
	byURL := map[string]*Total{}
	var astray []Placement
	for _, p := range a.Placements {
		a.Spend.ByState[slices.Index(states, p.State)].add(p)
		switch p.State {
		case Ranked:
			a.Spend.ByDecile[p.Decile-1].add(p)
		case Unlinked, Missing:
			if byURL[p.URL] == nil {
				byURL[p.URL], astray = new(Total), append(astray, p)
			}
			byURL[p.URL].add(p)
		}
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
