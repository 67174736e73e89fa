package job

import (
	"path/filepath"
	"testing"

	"github.com/siterank/siterank/internal/audit"
	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/internal/diff"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/store"
)

func TestOnlyARealChangeIsNewOrResolved(t *testing.T) {
	const hidden = `<ins class=adsbygoogle data-ad-client=ca-pub-1 style="display:none"></ins>`
	site := Serve(t, Routes{
		"/": Links("/a", "/b", "/c", "/d"), "/a": HTML(hidden), "/b": HTML(hidden), "/c": HTML(hidden), "/d": Links(),
		"/ads.txt": File("text/plain", "google.com, pub-2, DIRECT"),
	})
	db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "runs.db"))
	testenv.Check(t, err)
	defer func() { testenv.Check(t, db.Close()) }()
	auditWith := func(db *store.Store) diff.Side {
		j := Job{Plan: pipeline.Plan{Settings: settings.Default(), Store: db}, Audit: audit.DefaultOptions()}
		j.Settings.Crawl.URL = site.URL
		out, err := Do(t.Context(), j)
		testenv.Check(t, err)
		return diff.Side{Run: out.Run, Audit: out.Audit}
	}
	first := auditWith(db)
	site.Set("/ads.txt", Status(403))
	site.Set("/d", HTML(hidden))

	remembering := auditWith(db)
	if f := remembering.Audit.Findings[0]; f.Code != audit.UnauthorizedSeller {
		t.Errorf("the last good ads.txt was not used: %+v", f)
	}
	for _, later := range []diff.Side{remembering, auditWith(nil)} {
		d := diff.Compare(first, later)
		if len(d.ResolvedFindings) != 0 || len(d.Sellers) != 0 || len(d.NewFindings) != 1 || d.NewFindings[0].URL != site.URL+"/d" {
			t.Errorf("new %+v, resolved %+v, sellers %+v", d.NewFindings, d.ResolvedFindings, d.Sellers)
		}
	}
}
