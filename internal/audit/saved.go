package audit

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/store"
)

const documentName = "audit"

// Save keeps the audit with its run, for reports and diffs.
func (a *Audit) Save(ctx context.Context, db *store.Store, run int64) error {
	body, err := json.Marshal(a)
	if err != nil {
		return err
	}
	return db.Attach(ctx, run, documentName, body)
}

// RunAndSave audits a saved run, and keeps the audit with it.
func RunAndSave(ctx context.Context, db *store.Store, r *pipeline.Result, o *Options) (*Audit, error) {
	found, err := Run(ctx, r, o)
	if err != nil {
		return nil, err
	}
	return found, found.Save(ctx, db, r.Run)
}

// Saved returns the last audit that was saved with a run, or nil.
func Saved(ctx context.Context, db *store.Store, run int64) (a *Audit, err error) {
	body, err := db.Document(ctx, run, documentName)
	if err != nil || body == nil {
		return nil, err
	}
	if err := json.Unmarshal(body, &a); err != nil {
		return nil, fmt.Errorf("read the audit of run %d: %w", run, err)
	}
	return a, nil
}

// Of returns a run's saved audit, or else what its own data show without any request.
func Of(ctx context.Context, db *store.Store, r *pipeline.Result) (*Audit, error) {
	if db != nil {
		if saved, err := Saved(ctx, db, r.Run); saved != nil || err != nil {
			return saved, err
		}
	}
	return run(ctx, r, DefaultOptions(), nil)
}
