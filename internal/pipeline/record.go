package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run/ranking"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/internal/web/weburl"
	"github.com/siterank/siterank/store"
)

// details are the bulky parts of a result, which are kept apart from its summary.
type details struct {
	Timeline []Moment      `json:"timeline"`
	AdsTxt   adstxt.Copies `json:"ads_txt"`
}

const detailsName = "details"

// record saves a run. Without a recorder it does nothing.
type record struct {
	recorder *store.Recorder
	earlier  *page.Site // of a resumed run
	unsaved  error      // why there is no recorder, though there is a store
}

func beginRecord(ctx context.Context, job Job) (*record, error) {
	if job.Store == nil {
		return &record{}, nil
	}
	values, err := json.Marshal(job.Settings.Values())
	if err != nil {
		return nil, err
	}
	r := new(record)
	if job.Resume != 0 {
		r.recorder, r.earlier, err = job.Store.Resume(ctx, job.Resume, values)
		return r, err
	}
	start, err := weburl.ParseTyped(job.Settings.Crawl.URL)
	if err != nil {
		return nil, err
	}
	r.recorder, err = job.Store.Begin(ctx, store.Run{URL: start.String(), Site: job.Site, Scheduled: job.Scheduled, Settings: values})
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

func (r *record) finish(ctx context.Context, result *Result, interrupt error) error {
	summary, err := json.Marshal(struct {
		ranking.Summary
		ranking.Totals
	}{result.Summary, ranking.TotalsOf(result.Site, result.Ranks)})
	bulk, bulkErr := json.Marshal(details{result.Timeline, result.AdsTxt})
	if err = errors.Join(err, bulkErr); err != nil {
		return errors.Join(err, r.abandon(ctx, err))
	}
	ending := store.Ending{Status: store.Done, Ranks: result.Ranks, Orphans: result.Site.Orphans, Summary: summary}
	ending.Documents = map[string][]byte{detailsName: bulk}
	if interrupt != nil {
		ending.Status = store.Interrupted
	}
	if err = r.end(ctx, ending); errors.Is(err, store.ErrTakenOver) {
		return err
	}
	return errors.Join(interrupt, err)
}

// abandon ends a run that has no ranks.
func (r *record) abandon(ctx context.Context, cause error) error {
	if ctx.Err() != nil {
		return r.end(ctx, store.Ending{Status: store.Interrupted})
	}
	return r.end(ctx, store.Ending{Status: store.Failed, Failure: cause.Error()})
}

func (r *record) end(ctx context.Context, ending store.Ending) error {
	if r.recorder == nil {
		return r.unsaved
	}
	return r.recorder.Finish(context.WithoutCancel(ctx), ending)
}
