package pipeline

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/web/adstxt"
	"github.com/siterank/siterank/internal/web/domain"
	"github.com/siterank/siterank/internal/web/weburl"
	"github.com/siterank/siterank/store"
)

// lastGoodAdsTxt returns a lookup of what an ads.txt last said, in the site's earlier runs. The store may be nil.
// A fault of the database counts as no copy: the audit then says that it could check no seller.
func lastGoodAdsTxt(ctx context.Context, db *store.Store, r *run.Run) func(url string) string {
	if db == nil {
		return nil
	}
	return func(url string) string {
		earlier, _ := db.Runs(ctx, store.Filter{Before: r.ID})
		for _, stored := range earlier {
			if !isOfDomain(stored.URL, url) {
				continue
			}
			var details run.Details
			body, _ := db.Document(ctx, stored.ID, run.DetailsName)
			if json.Unmarshal(body, &details) != nil {
				continue
			}
			at := slices.IndexFunc(details.AdsTxt, func(c adstxt.Copy) bool { return c.URL == url && !c.IsUnknown() })
			if at >= 0 {
				return details.AdsTxt[at].Text
			}
		}
		return ""
	}
}

// isOfDomain takes a start URL as it was typed, perhaps without its scheme.
func isOfDomain(start, url string) bool {
	typed, err := weburl.ParseTyped(start)
	return err == nil && domain.Root(typed.URL) == domain.Root(url)
}
