package campaign

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/sqltx"
	"github.com/siterank/siterank/store"
)

// Place names one site of a campaign.
type Place struct {
	Campaign int64 `json:"campaign"`
	Position int   `json:"position"`
}

// Hold is the right to audit a site. Only its holder's writes count, so each site is audited exactly once.
type Hold struct {
	Place
	// Holder is a job of the queue if it is above 0, and else a process that works by itself.
	Holder int64
}

// ErrTakenOver is returned once a site has gone to another holder.
var ErrTakenOver = errors.New("another process has taken over the campaign")

const isHeld = " WHERE campaign = $1 AND position = $2 AND holder = $3 AND NOT done"

// set assigns one value, as $4, if the site is still the holder's.
func (h Hold) set(ctx context.Context, db sqltx.Executor, assignment string, value driver.Value) error {
	isOurs, err := sqltx.Changed(db.ExecContext(ctx, "UPDATE campaign_sites SET "+assignment+isHeld, h.Campaign, h.Position, h.Holder, value))
	if err == nil && !isOurs {
		return ErrTakenOver
	}
	return err
}

func (h Hold) beat(ctx context.Context, db *store.Store) error {
	return h.set(ctx, db.SQL(), "beat = $4", time.Now().UnixMilli())
}

func (h Hold) finish(ctx context.Context, db sqltx.Executor, o outcome) error {
	text, err := json.Marshal(o)
	if err != nil {
		return err
	}
	return h.set(ctx, db, "done = TRUE, outcome = $4", string(text))
}

// task returns the site, and the run of an earlier attempt at it, or 0.
func (h Hold) task(ctx context.Context, db *store.Store) (task sites.Task, run int64, err error) {
	var paid, text []byte
	err = db.SQL().QueryRowContext(ctx, "SELECT paid, outcome, run FROM campaign_sites"+isHeld, h.Campaign, h.Position, h.Holder).Scan(&paid, &text, &run)
	if errors.Is(err, sql.ErrNoRows) {
		return task, 0, ErrTakenOver
	}
	var waiting outcome
	if err == nil {
		err = errors.Join(json.Unmarshal(text, &waiting), unpack(paid, func(rows []placements.Row) { task.Rows = rows }))
	}
	task.Site = sites.Site{Name: waiting.Site.Name, Money: waiting.Site.Money}
	return task, run, err
}

// keepAlive beats until it is released. Its context ends if the site goes to another holder.
func (h Hold) keepAlive(ctx context.Context, db *store.Store, interval time.Duration) (held context.Context, release func()) {
	held, lose := context.WithCancelCause(ctx)
	var heart sync.WaitGroup
	heart.Go(func() {
		for {
			// After any other error the next beat tries again.
			if errors.Is(h.beat(held, db), ErrTakenOver) {
				lose(ErrTakenOver)
			}
			select {
			case <-held.Done():
				return
			case <-time.After(interval):
			}
		}
	})
	return held, func() {
		lose(nil)
		heart.Wait()
	}
}

func holds(ctx context.Context, db sqltx.Querier, where string, value int64) ([]Hold, error) {
	rows, err := db.QueryContext(ctx, "SELECT campaign, position, holder FROM campaign_sites WHERE NOT done AND "+where+" ORDER BY position", value)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var list []Hold
	for rows.Next() {
		var h Hold
		if err := rows.Scan(&h.Campaign, &h.Position, &h.Holder); err != nil {
			return nil, err
		}
		list = append(list, h)
	}
	return list, rows.Err()
}

// Waiting returns the sites of a campaign that are not done, most spend first.
func Waiting(ctx context.Context, db sqltx.Querier, id int64) ([]Hold, error) {
	return holds(ctx, db, "campaign = $1", id)
}

// Silent returns the sites of all campaigns whose jobs have not been heard of since a time.
func Silent(ctx context.Context, db *store.Store, since time.Time) ([]Hold, error) {
	return holds(ctx, db.SQL(), "holder > 0 AND beat < $1", since.UnixMilli())
}

// takeAll makes this process the holder of all the sites that are not done. Their earlier holders can write no more.
func takeAll(ctx context.Context, db *store.Store, id int64) ([]Hold, error) {
	const frozenAfter = 5 * time.Second
	defer db.WatchForFrozen(ctx, frozenAfter)()
	const take = "UPDATE campaign_sites SET holder = $1, beat = $2 WHERE campaign = $3 AND NOT done"
	if _, err := db.SQL().ExecContext(ctx, take, -1-rand.Int64N(math.MaxInt64), time.Now().UnixMilli(), id); err != nil {
		return nil, err
	}
	return Waiting(ctx, db.SQL(), id)
}

// Release frees a campaign's sites, which stops the work on them, wherever that is.
func Release(ctx context.Context, db *store.Store, id int64) error {
	_, err := db.SQL().ExecContext(ctx, "UPDATE campaign_sites SET holder = 0, beat = 0 WHERE campaign = $1 AND NOT done", id)
	return err
}

// PassTo gives the site to a job of the queue.
func (h Hold) PassTo(ctx context.Context, tx *sql.Tx, job int64) error {
	if err := h.set(ctx, tx, "beat = $4", time.Now().UnixMilli()); err != nil {
		return err
	}
	return h.set(ctx, tx, "holder = $4", job)
}

// Lose notes that the site's worker has died, unless that has been heard of since a time after all. It
// gives up a site that has been the end of several workers, as it may be the cause, and reports that.
func (h Hold) Lose(ctx context.Context, tx *sql.Tx, since time.Time) (isGivenUp bool, err error) {
	const mostLosses = 5
	var losses int
	var text []byte
	const count = "UPDATE campaign_sites SET losses = losses + 1" + isHeld + " AND beat < $4 RETURNING losses, outcome"
	err = tx.QueryRowContext(ctx, count, h.Campaign, h.Position, h.Holder, since.UnixMilli()).Scan(&losses, &text)
	if errors.Is(err, sql.ErrNoRows) {
		return false, ErrTakenOver
	}
	if err != nil || losses < mostLosses {
		return false, err
	}
	var o outcome
	if err := json.Unmarshal(text, &o); err != nil {
		return false, err
	}
	o.Site = sites.Unaudited(o.Site, sites.NotAudited, fmt.Sprintf("%d workers failed while they audited it", losses))
	return true, h.finish(ctx, tx, o)
}
