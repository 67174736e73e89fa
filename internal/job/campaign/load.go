package campaign

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/store"
)

// ErrNone is returned when the campaign asked for does not exist.
var ErrNone = errors.New("no such campaign")

// Entry is a line of the list of campaigns.
type Entry struct {
	Campaign int64     `json:"campaign"`
	Name     string    `json:"name"`
	Source   string    `json:"source"`
	Started  time.Time `json:"started"`
	// Status is running, done or interrupted, as for a run.
	Status store.Status `json:"status"`
	// Sites counts those to audit, and Done those of them that are finished.
	Sites int `json:"sites"`
	Done  int `json:"done"`

	header     header
	isReviewed bool
}

// Filter selects campaigns. Its zero value selects all.
type Filter struct {
	ID    int64
	Name  string
	Limit int
}

// List returns campaigns, newest first.
func List(ctx context.Context, db *store.Store, f Filter) ([]Entry, error) {
	const silence = 30 * time.Second
	const query = `SELECT id, name, started, reviewed, header,
			(SELECT COUNT(*) FROM campaign_sites WHERE campaign = id),
			(SELECT COUNT(*) FROM campaign_sites WHERE campaign = id AND done),
			(SELECT COUNT(*) FROM campaign_sites WHERE campaign = id AND NOT done AND (holder > 0 OR beat > $1))
		FROM campaigns WHERE ($2 OR id = $3) AND ($4 = '' OR name = $4) ORDER BY id DESC LIMIT $5`
	since := time.Now().Add(-silence).UnixMilli()
	rows, err := db.SQL().QueryContext(ctx, query, since, f.ID == 0, f.ID, f.Name, cmp.Or(f.Limit, math.MaxInt32))
	if err != nil {
		return nil, fmt.Errorf("read the campaigns: %w", err)
	}
	defer rows.Close()
	list := []Entry{}
	for rows.Next() {
		var e Entry
		var started, held int64
		var head []byte
		if err := rows.Scan(&e.Campaign, &e.Name, &started, &e.isReviewed, &head, &e.Sites, &e.Done, &held); err != nil {
			return nil, err
		}
		if err := json.Unmarshal(head, &e.header); err != nil {
			return nil, fmt.Errorf("read campaign %d: %w", e.Campaign, err)
		}
		e.Source, e.Started, e.Status = e.header.Source, time.UnixMilli(started).UTC(), store.Interrupted
		if e.Done == e.Sites {
			e.Status = store.Done
		} else if held > 0 {
			e.Status = store.Running
		}
		list = append(list, e)
	}
	return list, rows.Err()
}

// Find returns the campaign that a number or "latest" names.
func Find(ctx context.Context, db *store.Store, name string) (Entry, error) {
	id, err := strconv.ParseInt(name, 10, 64)
	if name != "latest" && (err != nil || id < 1) {
		return Entry{}, fmt.Errorf("%w as %q: give a number or latest", ErrNone, name)
	}
	return entryOf(ctx, db, id)
}

// entryOf takes 0 for the latest.
func entryOf(ctx context.Context, db *store.Store, id int64) (Entry, error) {
	list, err := List(ctx, db, Filter{ID: id, Limit: 1})
	switch {
	case err != nil:
		return Entry{}, err
	case len(list) > 0:
		return list[0], nil
	case id == 0:
		return Entry{}, fmt.Errorf("%w, as the database has none yet", ErrNone)
	}
	return Entry{}, fmt.Errorf("campaign %d: %w", id, ErrNone)
}

// Load returns a campaign as far as it has got.
func Load(ctx context.Context, db *store.Store, id int64) (*sites.Result, error) {
	e, err := entryOf(ctx, db, id)
	if err != nil {
		return nil, err
	}
	r := &sites.Result{
		Campaign: id, Name: e.Name, Source: e.Source, Started: e.Started,
		Currency: e.header.Currency, Columns: e.header.Columns, Notes: e.header.Notes,
	}
	ties := map[string]sites.Ties{}
	err = eachOutcome(ctx, db, id, func(o outcome, isDone bool) {
		r.Sites = append(r.Sites, o.Site)
		ties[o.Site.Name] = o.Ties
		if !isDone {
			r.Pending++
		}
	})
	var rest []byte
	if err == nil {
		err = db.SQL().QueryRowContext(ctx, "SELECT rest FROM campaigns WHERE id = $1", id).Scan(&rest)
	}
	if err == nil {
		err = unpack(rest, func(s sites.Site) { r.Sites = append(r.Sites, sites.Unaudited(s, s.State, "")) })
	}
	if err != nil {
		return nil, fmt.Errorf("read campaign %d: %w", id, err)
	}
	r.Related = sites.Relate(ties)
	r.Sum()
	return r, nil
}

func eachOutcome(ctx context.Context, db *store.Store, id int64, take func(o outcome, isDone bool)) error {
	rows, err := db.SQL().QueryContext(ctx, "SELECT outcome, done FROM campaign_sites WHERE campaign = $1 ORDER BY position", id)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var text []byte
		var isDone bool
		var o outcome
		if err := rows.Scan(&text, &isDone); err != nil {
			return err
		}
		if err := json.Unmarshal(text, &o); err != nil {
			return err
		}
		take(o, isDone)
	}
	return rows.Err()
}

// Layouts returns, by site, a few measured pages with a finding, from the audits that are saved with the sites' runs.
func Layouts(ctx context.Context, db *store.Store, r *sites.Result) (map[string][]audit.Measurement, error) {
	const mostOfASite, mostInAll = 2, 60
	layouts, count := map[string][]audit.Measurement{}, 0
	for _, s := range r.Sites {
		isMeasured := func(f audit.Finding) bool { return f.Source != "" }
		if count >= mostInAll || !slices.ContainsFunc(s.Findings, isMeasured) {
			continue
		}
		found, err := history.SavedAudit(ctx, db, s.Run)
		if err != nil {
			return nil, err
		}
		for i := 0; found != nil && i < len(found.Layouts) && len(layouts[s.Name]) < mostOfASite; i++ {
			m := found.Layouts[i]
			concerns := func(f audit.Finding) bool { return isMeasured(f) && (f.URL == m.URL || slices.Contains(f.URLs, m.URL)) }
			if slices.ContainsFunc(s.Findings, concerns) {
				layouts[s.Name] = append(layouts[s.Name], m)
				count++
			}
		}
	}
	return layouts, nil
}
