package store

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	"github.com/siterank/siterank/crawler/page"
)

// orphanReason marks the orphans among the unfetched URLs.
const orphanReason = "orphan"

// writer writes one run's rows in a transaction.
type writer struct {
	*Store
	tx  *sql.Tx
	run int64
}

func (w writer) exec(ctx context.Context, query string, values row) (changed int64, err error) {
	result, err := w.tx.ExecContext(ctx, w.bind(query), values...)
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}

// claim locks the run, shows that its writer is alive, and fails for any other writer.
func (w writer) claim(ctx context.Context, token string, pages int, progress string) error {
	changed, err := w.exec(ctx, "UPDATE runs SET updated = ?, pages = ?, progress = ? WHERE id = ? AND writer = ?",
		row{time.Now().UnixMilli(), pages, progress, w.run, token})
	if err == nil && changed == 0 {
		return ErrTakenOver
	}
	return err
}

// replace writes a table's rows from first up to end. It deletes any that are
// there, since a commit that reported an error may still have gone through.
func (w writer) replace(ctx context.Context, table, columns string, first, end int, values func(int) row) error {
	if _, err := w.exec(ctx, "DELETE FROM "+table+" WHERE run = ? AND position >= ?", row{w.run, first}); err != nil {
		return err
	}
	return w.insert(ctx, w.tx, table+" (run, position, "+columns+")", end-first, func(i int) row {
		return append(row{w.run, first + i}, values(first+i)...)
	})
}

func sharedStart[T comparable](a, b []T) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// addVisits writes what differs from the site as it was last saved.
func (w writer) addVisits(ctx context.Context, site, saved *page.Site) error {
	err := w.replace(ctx, "pages", pageColumns, sharedStart(site.Pages, saved.Pages), len(site.Pages), func(i int) row {
		return pageRow(site.Pages[i])
	})
	if err != nil {
		return err
	}
	first := sharedStart(site.Redirects, saved.Redirects)
	return w.replace(ctx, "redirects", "url, target, status, external", first, len(site.Redirects), func(i int) row {
		hop := site.Redirects[i]
		return row{text(hop.From), text(hop.To), hop.Status, hop.External}
	})
}

func (w writer) end(ctx context.Context, site *page.Site, e *Ending) error {
	if e.Ranks != nil && len(e.Ranks) != len(site.Pages) {
		return fmt.Errorf("%d ranks for %d pages", len(e.Ranks), len(site.Pages))
	}
	if err := w.replace(ctx, "ranks", "rank", 0, len(e.Ranks), func(i int) row { return row{e.Ranks[i]} }); err != nil {
		return err
	}
	err := w.replace(ctx, "unfetched", "url, reason", 0, len(site.Skipped)+len(e.Orphans), func(i int) row {
		if i < len(site.Skipped) {
			return row{text(site.Skipped[i].URL), string(site.Skipped[i].Reason)}
		}
		return row{text(e.Orphans[i-len(site.Skipped)]), orphanReason}
	})
	if err != nil {
		return err
	}
	for name, body := range e.Documents {
		if _, err := w.exec(ctx, attachDocument, row{w.run, name, body}); err != nil {
			return err
		}
	}
	_, err = w.exec(ctx, "UPDATE runs SET status = ?, complete = ?, failure = ?, summary = ? WHERE id = ?",
		row{e.Status, e.Status == Done && site.Complete(), text(e.Failure), string(e.Summary), w.run})
	return err
}
