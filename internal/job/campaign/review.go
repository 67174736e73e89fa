package campaign

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/job/alert"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/sqltx"
	"github.com/siterank/siterank/store"
)

// BeginConfigured saves the plan of a config file's campaign, from its report as that is now.
func BeginConfigured(ctx context.Context, db *store.Store, name, path string, o *config.Campaign) (int64, error) {
	report, err := placements.ReadFile(path, o.Audit.Report)
	if err != nil {
		return 0, err
	}
	return Begin(ctx, db, Plan{Name: name, Source: filepath.Base(path), Report: report, Options: o})
}

// Alert returns the message for the sites whose advice is worse than it last was, or nil. It
// goes by the campaigns of the same name that have been reviewed, and by keep for a site that they do not know.
func Alert(ctx context.Context, db *store.Store, id int64) (*alert.Message, error) {
	const furthestBack = 20
	now, err := entryOf(ctx, db, id)
	if err != nil {
		return nil, err
	}
	earlier, err := List(ctx, db, Filter{Name: now.Name, Limit: furthestBack})
	last := map[string]sites.Advice{}
	for i := 0; i < len(earlier) && err == nil; i++ {
		if earlier[i].Campaign >= id || !earlier[i].isReviewed {
			continue
		}
		err = eachOutcome(ctx, db, earlier[i].Campaign, func(o outcome, _ bool) {
			if last[o.Site.Name] == "" && o.Site.Advice != sites.Unknown {
				last[o.Site.Name] = o.Site.Advice
			}
		})
	}
	if err != nil {
		return nil, err
	}
	var alerts []alert.Alert
	err = eachOutcome(ctx, db, id, func(o outcome, _ bool) {
		if s := o.Site; s.Advice.IsWorseThan(last[s.Name]) {
			alerts = append(alerts, alert.OnAdvice(s, last[s.Name]))
		}
	})
	return alert.ForCampaign(now.Name, id, alerts), err
}

// MarkReviewed makes a campaign the one that later ones are held against.
func MarkReviewed(ctx context.Context, db sqltx.Executor, id int64) error {
	_, err := db.ExecContext(ctx, "UPDATE campaigns SET reviewed = TRUE WHERE id = $1", id)
	return err
}

// Prune deletes the campaigns of a name but for the newest keep. It never deletes one that is running, or the newest that was reviewed.
func Prune(ctx context.Context, db *store.Store, name string, keep int) error {
	all, err := List(ctx, db, Filter{Name: name})
	baseline := slices.IndexFunc(all, func(e Entry) bool { return e.isReviewed })
	for i := keep; i < len(all) && err == nil; i++ {
		if i != baseline && all[i].Status != store.Running {
			err = Delete(ctx, db, all[i].Campaign)
		}
	}
	return err
}

// Delete removes a campaign and the runs of its sites.
func Delete(ctx context.Context, db *store.Store, id int64) error {
	var runs []int64
	rows, err := db.SQL().QueryContext(ctx, "SELECT run FROM campaign_sites WHERE campaign = $1 AND run <> 0", id)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		runs = append(runs, 0)
		err = cmp.Or(err, rows.Scan(&runs[len(runs)-1]))
	}
	if err := cmp.Or(err, rows.Err()); err != nil {
		return err
	}
	// The campaign goes first, as a run without it is still whole.
	if _, err := db.SQL().ExecContext(ctx, "DELETE FROM campaigns WHERE id = $1", id); err != nil {
		return err
	}
	return db.Delete(ctx, runs...)
}

// OwnerOf returns the campaign that a run was made for, or 0.
func OwnerOf(ctx context.Context, db *store.Store, run int64) (campaign int64, err error) {
	err = db.SQL().QueryRowContext(ctx, "SELECT COALESCE(MAX(campaign), 0) FROM campaign_sites WHERE run = $1", run).Scan(&campaign)
	return campaign, err
}
