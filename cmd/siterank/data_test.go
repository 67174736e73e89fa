package main

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/dev/testenv"
	. "github.com/siterank/siterank/internal/dev/testsite"
	"github.com/siterank/siterank/store"
)

// on returns the same user with another database.
func (u *user) on(database string) *user {
	other := *u
	other.db = database
	return &other
}

func (u *user) load(id int64) *store.Saved {
	u.t.Helper()
	db, err := store.Open(u.t.Context(), u.db)
	testenv.Check(u.t, err)
	saved, err := db.Load(u.t.Context(), id)
	testenv.Check(u.t, errors.Join(err, db.Close()))
	return saved
}

// size is what the database takes on disk.
func (u *user) size() (bytes int64) {
	u.t.Helper()
	if store.IsPostgres(u.db) {
		db, err := store.Open(u.t.Context(), u.db)
		testenv.Check(u.t, err)
		err = db.SQL().QueryRowContext(u.t.Context(), "SELECT pg_total_relation_size('pages')").Scan(&bytes)
		testenv.Check(u.t, errors.Join(err, db.Close()))
		return bytes
	}
	for _, suffix := range []string{"", "-wal"} {
		if info, err := os.Stat(u.db + suffix); err == nil {
			bytes += info.Size()
		}
	}
	return bytes
}

func TestACopyThereAndBackHasEveryRunEqualAlsoDuringACrawl(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		u := withReleasedDatabase(t)
		u.run("demo", "--campaign", "--latency", "0s", "--max-sites", "3")
		u.run("demo", "--audit", "--latency", "0s", "--max-pages", "40", "--model", "reader")
		site, release := stalling(t, 80)
		defer release()
		u.start("crawl", site.URL)
		testenv.Eventually(t, "the crawl has saved pages", func() bool { return u.runs()[0].Status == "running" && u.runs()[0].Pages > 40 })
		u.run("demo", "--latency", "0s", "--max-pages", "2")
		u.fails(exitUsage, []string{"delete", "8", "7"}, "run 7 is being crawled")
		u.fails(exitUsage, []string{"delete", "8", "99"}, "no such run")
		u.run("delete", "latest", "8").says("Deleted 1 run")

		there, back := u.on(location), u.on(filepath.Join(u.folder, "back.db"))
		u.run("copy", "--to", there.db).says("Copied 7 runs and 1 campaign")
		u.fails(exitUsage, []string{"copy", "--to", there.db}, "not empty")
		there.run("copy", "--to", back.db)
		for _, copied := range []*user{there, back} {
			for id := int64(1); id <= 6; id++ {
				if !reflect.DeepEqual(copied.load(id), u.load(id)) {
					t.Errorf("run %d differs in %s", id, copied.db)
				}
			}
			for _, args := range [][]string{{"campaign", "1", "--format", "json"}, {"report", "6"}, {"diff", "1", "2"}} {
				if copied.run(args...).stdout != u.run(args...).stdout {
					t.Errorf("%v differs in %s", args, copied.db)
				}
			}
			copied.run("demo", "--latency", "0s", "--max-pages", "2").says("Run         9")
		}
		release()
		back.run("crawl", "--resume", "7").says("Run         7")
		wantText(t, there.run("delete", "3").stderr, "belongs to campaign 1")
		there.run("delete", "--campaign", "1")
		if runs := there.runs(); len(runs) != 5 {
			t.Errorf("the campaign left the runs %+v", runs)
		}
		u.on(filepath.Join(u.folder, "missing.db")).fails(exitUsage, []string{"copy", "--to", location}, "no database")
	})
}

func TestDeletingGivesSpaceBack(t *testing.T) {
	testenv.OnEachDatabase(t, func(t *testing.T, location string) {
		for _, u := range []*user{newUser(t).on(location), withReleasedDatabase(t)} {
			u.run("demo", "--latency", "0s", "--max-pages", "2")
			before := u.size()
			u.run("demo", "--latency", "0s", "--audit")
			grown := u.size()
			u.run("delete", "latest")
			if after := u.size(); after > before+(grown-before)/4 {
				t.Errorf("%s went from %d to %d bytes, and then to %d", u.db, before, grown, after)
			}
		}
	})
}

func TestARestoredBackupGetsWALAgain(t *testing.T) {
	u := newUser(t)
	backup := filepath.Join(u.folder, "backup.db")
	db, err := store.Open(t.Context(), u.db)
	testenv.Check(t, err)
	_, err = db.SQL().ExecContext(t.Context(), "VACUUM INTO ?", backup)
	testenv.Check(t, errors.Join(err, db.Close()))
	usesWAL := func() bool {
		header, err := os.ReadFile(backup)
		testenv.Check(t, err)
		const writeVersion = 18
		return header[writeVersion] == 2
	}
	before := usesWAL()
	u.on(backup).run("runs")
	if before || !usesWAL() {
		t.Errorf("WAL was %v, and is %v", before, usesWAL())
	}
}

func TestAnAddressIsNeverTakenForAFilesName(t *testing.T) {
	u := newUser(t)
	t.Chdir(u.folder)
	for _, address := range []string{
		"host=127.0.0.1 port=1 password=hunter2", "password=hunter2 port=x", "Host=db.example;Password=hunter2", "postgres:/u:hunter2@db.example",
		"u:hunter2@db.example/runs",
	} {
		o := u.on(address).try("runs").exits(exitFailed)
		if made, _ := os.ReadDir("."); len(made) > 0 || strings.Contains(o.stderr, "hunter2") {
			t.Errorf("%s made %v, and drew %q", address, made, o.stderr)
		}
	}
	u.fails(exitUsage, []string{"serve", "--check", "--config", u.file("a.yaml", "db: host=db.example password=hunter2")}, "holds a password")
}

func TestAPostgreSQLAddressMayBeKeywords(t *testing.T) {
	u := newUser(t)
	address, err := url.Parse(testenv.Postgres(t))
	testenv.Check(t, err)
	keywords := fmt.Sprintf("host=%s port=%s user=postgres password='a b' dbname=%s", address.Hostname(), address.Port(), address.Path[1:])
	u.on(keywords).run("demo", "--latency", "0s", "--max-pages", "2")
	if runs := u.on(address.String()).runs(); len(runs) != 1 {
		t.Errorf("runs %+v", runs)
	}
}

func TestAConfigsDatabaseComesBeforeTheImagesVolume(t *testing.T) {
	u := newUser(t).on("")
	t.Setenv("SITERANK_DB", "")
	t.Setenv("SITERANK_DATA", u.folder)
	site := Serve(t, fivePages())
	u.run("crawl", site.URL)
	o := u.run("crawl", site.URL, "--config", u.file("a.yaml", "db: own.db"))
	wantText(t, o.stderr, "siterank copy")
	for _, name := range []string{"siterank.db", "own.db"} {
		if runs := u.on(filepath.Join(u.folder, name)).runs(); len(runs) != 1 {
			t.Errorf("%s has the runs %+v", name, runs)
		}
	}
	image, err := os.ReadFile("../../Dockerfile")
	if err != nil || strings.Count(string(image), "SITERANK_DATA=/data") != 2 || strings.Contains(string(image), "SITERANK_DB") {
		t.Errorf("the image sets another database: %v", err)
	}
}

func TestALeadingZeroIsNotOctal(t *testing.T) {
	u := newUser(t)
	u.run("demo", "--latency", "0s", "--max-pages", "010", "--concurrency", "08").says("Crawled     10 pages")
	for _, command := range new(app).rootCommand().Commands() {
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if flag.Value.Type() == "int" && (flag.Value.Set("010") != nil || flag.Value.String() != "10") {
				t.Errorf("%s --%s 010 is %s", command.Name(), flag.Name, flag.Value)
			}
		})
	}
}
