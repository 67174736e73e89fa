package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

// ErrNoKinds is returned for a run that the reader model or a filter by kind cannot use.
var ErrNoKinds = errors.New("lacks the data on what its pages are and where their links stand, " +
	"because an earlier release or another program made it: crawl the site again")

// ErrNotACrawl is returned for a graph file that is to be ranked by the reader model.
var ErrNotACrawl = errors.New("the reader model needs to know where links stand on their pages, which this file does not say: " +
	"for weights of your own, use --weighted")

// Apply changes a saved run's settings. If it changes any, the run has no ranks until it is ranked again.
func (r *Run) Apply(values settings.Values) error {
	if len(values) == 0 {
		return nil
	}
	changed := *r.Settings // Another copy of the run may share them.
	if err := changed.Apply(values); err != nil {
		return err
	}
	if err := cmp.Or(changed.Model.Check(), changed.Solve.Check()); err != nil {
		return err
	}
	if changed.Model.Reader && !r.Site.HasKinds() {
		return fmt.Errorf("run %d %w", r.ID, ErrNoKinds)
	}
	if changed.Model.Nofollow == page.NofollowFollow && r.Settings.Model.Nofollow != page.NofollowFollow {
		r.Warn("the crawl did not follow nofollow links, so the pages behind them are left out: crawl again to have them")
	}
	if changed.Model != r.Settings.Model {
		r.Graph = changed.Model.Graph(r.Site)
	}
	r.Settings, r.Ranks, r.other = &changed, nil, nil
	return nil
}

// RankWith is [Run.Apply], and then ranks the run if it has to.
func (r *Run) RankWith(ctx context.Context, values settings.Values) error {
	if err := r.Apply(values); err != nil || r.Ranks != nil {
		return err
	}
	return r.Rerank(ctx)
}

// ByLinks returns the crawl as the links model ranks it.
func (r *Run) ByLinks(ctx context.Context) (*Run, error) {
	if !r.Settings.Model.Reader {
		return r, nil
	}
	return r.underOtherModel(ctx)
}

// ByReaders returns the crawl as the reader model ranks it, or nil if it lacks the data.
func (r *Run) ByReaders(ctx context.Context) (*Run, error) {
	switch {
	case r.Settings.Model.Reader:
		return r, nil
	case !r.Site.HasKinds():
		return nil, nil
	}
	return r.underOtherModel(ctx)
}

func (r *Run) underOtherModel(ctx context.Context) (*Run, error) {
	if r.other != nil {
		return r.other, nil
	}
	changed := *r.Settings
	changed.Model.Reader = !changed.Model.Reader
	// The user's method and its limits are for the ranks that were asked for.
	changed.Solve.MaxIterations, changed.Solve.SkipValidation = 0, true
	if changed.Solve.Damping < 1 {
		changed.Solve.Method = solver.Auto
	}
	other := FromSite(r.Site, &changed)
	other.ID = r.ID
	if err := other.Rerank(ctx); err != nil {
		return nil, err
	}
	r.other = other
	return other, other.Summary.Err()
}

// Twins returns a crawl's canonical twins, whether or not its model folds them.
func (r *Run) Twins() *layers.Twins {
	if r.Graph.Twins != nil {
		return r.Graph.Twins
	}
	return layers.FindTwins(r.Site)
}

// Kinds returns the kind of each page of a crawl, given its twins. They are empty in a run that lacks them.
func (r *Run) Kinds(twins *layers.Twins) []page.Kind {
	kinds := make([]page.Kind, len(r.Site.Pages))
	for number, p := range r.Site.Pages {
		kinds[number] = p.Kind
		if p.Kind != "" && int(twins.Original[number]) != number {
			kinds[number] = page.KindDuplicate
		}
	}
	return kinds
}
