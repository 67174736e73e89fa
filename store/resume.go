package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"fmt"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/sqltx"
)

// frozenAfter is far longer than a recorder ever pauses within a save.
const frozenAfter = 5 * time.Second

// Resume takes over a run, with new settings, and returns what it has so far.
// Any earlier recorder of the run can write no more.
//
// Record the whole crawl again, from its first visit. The saved pages stay
// until it has caught up with them, so stopping early loses none.
func (s *Store) Resume(ctx context.Context, id int64, settings json.RawMessage) (*Recorder, *page.Site, error) {
	r := &Recorder{store: s, id: id, writer: rand.Text()}
	stopWatching := s.WatchForFrozen(ctx, frozenAfter)
	err := sqltx.Run(ctx, s.db, func(tx *sql.Tx) error {
		w := writer{s, tx, id}
		changed, err := w.exec(ctx, "UPDATE runs SET writer = ?, updated = ?, settings = ?, reviewed = FALSE WHERE id = ?",
			row{r.writer, time.Now().UnixMilli(), string(settings), id})
		if err != nil {
			return err
		} else if changed == 0 {
			return fmt.Errorf("run %d: %w", id, ErrNoRun)
		}
		if _, err := w.exec(ctx, "DELETE FROM documents WHERE run = ?", row{id}); err != nil { // they describe fewer pages
			return err
		}
		return w.end(ctx, new(page.Site), &Ending{Status: Running})
	})
	stopWatching()
	if err != nil {
		return nil, nil, s.failed("write to", err)
	}
	saved, err := s.Load(ctx, id)
	if err != nil {
		return nil, nil, err
	}
	r.inherited = len(saved.Site.Pages)
	r.start(ctx)
	return r, saved.Site, nil
}
