// Package campaign audits the sites of a placement report, each through the same job as a single audit.
//
// All that a campaign needs is saved before its first request. So any process can
// take up what is left: the same one, another after a crash, or the workers of a fleet.
package campaign

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/siterank/siterank/internal/audit/placements"
	"github.com/siterank/siterank/internal/audit/sites"
	"github.com/siterank/siterank/internal/job/config"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/sqltx"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/store"
)

// Plan is a campaign to make.
type Plan struct {
	// Name is that of a configured campaign, or empty. Source names the report for the reader.
	Name, Source string
	Report       *placements.Report
	Options      *config.Campaign
}

// header is what is saved of a plan, apart from its sites.
type header struct {
	Source   string             `json:"source"`
	Options  settings.Values    `json:"options"`
	Currency string             `json:"currency"`
	Columns  placements.Columns `json:"columns"`
	Notes    []string           `json:"notes"`
}

// outcome is what is saved of a site that is to be audited.
type outcome struct {
	Site sites.Site `json:"site"`
	Ties sites.Ties `json:"ties"`
}

// Begin saves a plan, and returns the campaign's number. It reads each sellers.json, and requests nothing else.
func Begin(ctx context.Context, db *store.Store, p Plan) (id int64, err error) {
	directories, err := readDirectories(ctx, p.Options)
	if err != nil {
		return 0, err
	}
	options := settings.ValuesOf(p.Options.FlagSet())
	delete(options, "browser") // A database must not choose which program runs.
	head, err := json.Marshal(header{p.Source, options, p.Report.Currency, p.Report.Columns, p.Report.Notes})
	tasks, rest := sites.Group(p.Report, p.Options.MaxSites)
	packedRest, restErr := pack(rest...)
	packedSellers, sellersErr := pack(directories)
	if err := errors.Join(err, restErr, sellersErr); err != nil {
		return 0, err
	}
	err = sqltx.Run(ctx, db.SQL(), func(tx *sql.Tx) error {
		const insert = "INSERT INTO campaigns (name, started, header, rest, sellers) VALUES ($1, $2, $3, $4, $5) RETURNING id"
		err := tx.QueryRowContext(ctx, insert, p.Name, time.Now().UnixMilli(), string(head), packedRest, packedSellers).Scan(&id)
		for i := 0; i < len(tasks) && err == nil; i++ {
			err = insertTask(ctx, tx, Place{id, i}, tasks[i])
		}
		return err
	})
	if err != nil {
		return 0, fmt.Errorf("save the campaign: %w", err)
	}
	return id, nil
}

func readDirectories(ctx context.Context, o *config.Campaign) (map[string]adstxt.Directory, error) {
	anySite := *o.Settings
	anySite.Crawl.URL = "https://site.example/" // It is never requested.
	web, err := pipeline.NewWeb(&anySite)
	if err != nil {
		return nil, err
	}
	return o.Audit.ReadDirectories(ctx, web)
}

func insertTask(ctx context.Context, tx *sql.Tx, at Place, task sites.Task) error {
	paid, err := pack(task.Rows)
	waiting, waitingErr := json.Marshal(outcome{Site: sites.Unaudited(task.Site, sites.NotAudited, "it is still to be audited")})
	if err := errors.Join(err, waitingErr); err != nil {
		return err
	}
	const insert = "INSERT INTO campaign_sites (campaign, position, paid, outcome) VALUES ($1, $2, $3, $4)"
	_, err = tx.ExecContext(ctx, insert, at.Campaign, at.Position, paid, string(waiting))
	return err
}

// pack writes values as lines of JSON, compressed.
func pack[T any](values ...T) ([]byte, error) {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	encoder := json.NewEncoder(zipper)
	for i := range values {
		if err := encoder.Encode(&values[i]); err != nil {
			return nil, err
		}
	}
	err := zipper.Close()
	return packed.Bytes(), err
}

func unpack[T any](packed []byte, take func(T)) error {
	plain, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	for decoder := json.NewDecoder(plain); decoder.More(); {
		var value T
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		take(value)
	}
	return plain.Close()
}
