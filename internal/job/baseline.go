package job

import (
	"cmp"
	"context"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/store"
)

// baseline returns the run that another is held against, or nil for a site's first.
//
// That is the last one that was reviewed, unless the site kept pages from it: what it
// lacks would then look new. The last run that was let in takes its place, and
// gains the findings of those in between, which have been told already.
func (j Job) baseline(ctx context.Context, id int64) (*diff.Side, error) {
	const furthestBack = 10
	earlier, err := j.Store.Runs(ctx, store.Filter{Site: j.Site, Status: store.Done, Reviewed: true, Before: id, Limit: furthestBack})
	if err != nil {
		return nil, err
	}
	var chosen *diff.Side
	var told []audit.Finding
	for _, stored := range earlier {
		side, err := history.LoadAudited(ctx, j.Store, stored.ID)
		if err != nil {
			return nil, err
		}
		told = append(told, side.Audit.Findings...)
		if !side.Site.WasHindered() {
			chosen = &side
			break
		}
		chosen = cmp.Or(chosen, &side)
	}
	if chosen != nil {
		chosen.Audit.Findings = told
	}
	return chosen, nil
}
