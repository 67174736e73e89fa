package store

import (
	"context"
	"database/sql"

	"github.com/siterank/siterank/crawler/page"
)

// Saved is a run with all that it found.
type Saved struct {
	Run  Run
	Site *page.Site
	// Ranks are in the order of the pages. They are nil until the run has ended.
	Ranks []float64
}

// Load reads a whole run, as it stood at one moment.
func (s *Store) Load(ctx context.Context, id int64) (*Saved, error) {
	tx, err := s.db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead})
	if err != nil {
		return nil, s.failed("read", err)
	}
	defer func() { _ = tx.Rollback() }() // it wrote nothing
	saved := &Saved{Site: new(page.Site)}
	if saved.Run, err = s.run(ctx, tx, id); err != nil {
		return nil, err
	}
	links := newLinkDecoder()
	for _, table := range []struct {
		query string
		scan  func(*sql.Rows) error
	}{
		{pageColumns + " FROM pages", func(rows *sql.Rows) error { return saved.scanPage(rows, links, s.isCompact) }},
		{"url, target, status, external FROM redirects", saved.scanRedirect},
		{"url, reason FROM unfetched", saved.scanUnfetched},
		{"rank FROM ranks", saved.scanRank},
	} {
		if err := s.eachRow(ctx, tx, "SELECT "+table.query+" WHERE run = ? ORDER BY position", row{id}, table.scan); err != nil {
			return nil, s.failed("read", err)
		}
	}
	links.others.StopPacking()
	return saved, nil
}

// Compact returns a view of the same store whose Load and Resume leave the links
// packed, which takes a fifth of the memory or less. Read them with [page.Page.AllLinks].
func (s *Store) Compact() *Store {
	view := *s
	view.isCompact = true
	return &view
}

func (s *Saved) scanRedirect(rows *sql.Rows) error {
	var hop page.Redirect
	err := rows.Scan(&hop.From, &hop.To, &hop.Status, &hop.External)
	s.Site.Redirects = append(s.Site.Redirects, hop)
	return err
}

func (s *Saved) scanUnfetched(rows *sql.Rows) error {
	var skip page.Skip
	err := rows.Scan(&skip.URL, &skip.Reason)
	if skip.Reason == orphanReason {
		s.Site.Orphans = append(s.Site.Orphans, skip.URL)
	} else {
		s.Site.Skipped = append(s.Site.Skipped, skip)
	}
	return err
}

func (s *Saved) scanRank(rows *sql.Rows) error {
	var rank float64
	err := rows.Scan(&rank)
	s.Ranks = append(s.Ranks, rank)
	return err
}
