package history

import (
	"context"
	"encoding/json"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/store"
)

const auditName = "audit"

// SaveAudit keeps an audit with its run, for reports and diffs.
func SaveAudit(ctx context.Context, db *store.Store, id int64, found *audit.Audit) error {
	body, err := json.Marshal(found)
	if err != nil {
		return err
	}
	return db.Attach(ctx, id, auditName, body)
}

// Audit returns the last audit that was saved with a run, or else what the
// run's own data show without any request. The store may be nil. A saved
// audit's figures are under the model of its run as that was saved.
func Audit(ctx context.Context, db *store.Store, r *run.Run) (*audit.Audit, error) {
	if db == nil {
		return audit.Offline(ctx, r)
	}
	found, err := SavedAudit(ctx, db, r.ID)
	if found == nil && err == nil {
		return audit.Offline(ctx, r)
	}
	return found, err
}

// SavedAudit returns the last audit that was saved with a run, or nil.
func SavedAudit(ctx context.Context, db *store.Store, id int64) (*audit.Audit, error) {
	body, err := db.Document(ctx, id, auditName)
	if err != nil || body == nil {
		return nil, err
	}
	found := new(audit.Audit)
	if err := json.Unmarshal(body, found); err != nil {
		return nil, fmt.Errorf("read the audit of run %d: %w", id, err)
	}
	return found, nil
}

// LoadAudited returns a saved run with its audit.
func LoadAudited(ctx context.Context, db *store.Store, id int64) (diff.Side, error) {
	r, err := Load(ctx, db, id)
	if err != nil {
		return diff.Side{}, err
	}
	found, err := Audit(ctx, db, r)
	return diff.Side{Run: r, Audit: found}, err
}

// View says how to look at saved runs: under other settings, and at some kinds of page only. Its zero value changes nothing.
type View struct {
	Settings settings.Values
	Kinds    run.KindFilter
}

// Diff compares two saved runs, which it loads at the same time.
func Diff(ctx context.Context, db *store.Store, before, after int64, view View) (*diff.Diff, error) {
	var sides [2]diff.Side
	var loading errgroup.Group
	for i, id := range []int64{before, after} {
		loading.Go(func() (err error) {
			if sides[i], err = LoadAudited(ctx, db, id); err != nil {
				return err
			}
			return sides[i].RankWith(ctx, view.Settings)
		})
	}
	if err := loading.Wait(); err != nil {
		return nil, err
	}
	shown, err := view.Kinds.On(sides[0].Run, sides[1].Run)
	if err != nil {
		return nil, err
	}
	d := diff.Compare(sides[0], sides[1])
	d.Keep(shown)
	return d, nil
}
