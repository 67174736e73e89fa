package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/web/weburl"
	"github.com/siterank/siterank/store"
)

// record saves a run. Without a recorder it does nothing.
type record struct {
	recorder *store.Recorder
	earlier  *page.Site // of a resumed run
	unsaved  error      // why there is no recorder, though there is a store
}

func beginRecord(ctx context.Context, plan Plan) (*record, error) {
	if plan.Store == nil {
		return &record{}, nil
	}
	values, err := json.Marshal(plan.Settings.Values())
	if err != nil {
		return nil, err
	}
	r := new(record)
	if plan.Resume != 0 {
		r.recorder, r.earlier, err = plan.Store.Compact().Resume(ctx, plan.Resume, values)
		return r, err
	}
	start, err := weburl.ParseTyped(plan.Settings.Crawl.URL)
	if err != nil {
		return nil, err
	}
	if plan.Settings.Crawl.Render {
		start.URL += start.Route
	}
	r.recorder, err = plan.Store.Begin(ctx, store.Run{URL: start.String(), Site: plan.Site, Scheduled: plan.Scheduled, Settings: values})
	if store.Unavailable(err) { // the ranks are still worth having
		r.unsaved, err = fmt.Errorf("the run was not saved: %w", err), nil
	}
	return r, err
}

// whileOurs returns a context that ends if another process takes over the run.
func (r *record) whileOurs(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	if r.recorder != nil {
		go func() {
			select {
			case <-r.recorder.Lost():
				cancel()
			case <-ctx.Done():
			}
		}()
	}
	return ctx, cancel
}

func (r *record) id() int64 {
	if r.recorder == nil {
		return 0
	}
	return r.recorder.ID()
}

func (r *record) add(v page.Visit) {
	if r.recorder != nil {
		r.recorder.Add(v)
	}
}

func (r *record) addEarly(v page.Visit) {
	if r.recorder != nil {
		r.recorder.AddEarly(v)
	}
}

func (r *record) setProgress(p Progress) {
	if encoded, err := json.Marshal(p); err == nil && r.recorder != nil {
		r.recorder.SetProgress(encoded)
	}
}

func (r *record) finish(ctx context.Context, result *run.Run, interrupt error) error {
	summary, err := json.Marshal(struct {
		run.Summary
		run.Totals
	}{result.Summary, result.Totals()})
	bulk, bulkErr := json.Marshal(result.Details)
	if err = errors.Join(err, bulkErr); err != nil {
		return r.abandon(ctx, err)
	}
	ending := store.Ending{Status: store.Done, Ranks: result.Ranks, Orphans: result.Site.Orphans, Summary: summary}
	ending.Documents = map[string][]byte{run.DetailsName: bulk}
	if interrupt != nil {
		ending.Status = store.Interrupted
	}
	if err = r.end(ctx, ending); errors.Is(err, store.ErrTakenOver) {
		return err
	}
	return errors.Join(interrupt, err)
}

// abandon ends a run that has no ranks. It returns the cause, with any failure to save it.
func (r *record) abandon(ctx context.Context, cause error) error {
	ending := store.Ending{Status: store.Failed, Failure: cause.Error()}
	if ctx.Err() != nil {
		ending = store.Ending{Status: store.Interrupted}
	}
	return errors.Join(cause, r.end(ctx, ending))
}

func (r *record) end(ctx context.Context, ending store.Ending) error {
	if r.recorder == nil {
		return r.unsaved
	}
	return r.recorder.Finish(context.WithoutCancel(ctx), ending)
}
