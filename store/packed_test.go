package store

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/linktable"
)

func TestPackedLinksComeBackWhole(t *testing.T) {
	for name, kept := range map[string]func(int) bool{
		"in order":            func(int) bool { return true },
		"with pages left out": func(i int) bool { return i != 1 },
	} {
		db, err := Open(t.Context(), filepath.Join(t.TempDir(), "runs.db"))
		testenv.Check(t, err)
		recorder, err := db.Begin(t.Context(), Run{URL: "https://news.example/"})
		testenv.Check(t, err)
		var table linktable.Table
		var want []*page.Page
		for i := range 40 {
			p := &page.Page{URL: fmt.Sprint("https://news.example/", i), Status: 200}
			for k := range i % 7 {
				link := page.Link{URL: fmt.Sprint("https://news.example/", i*k%11+k*20), Anchor: fmt.Sprint(i % 3), Nofollow: i%5 == 0}
				link.ContentPlace = int32(k * (i % 2))
				p.Links = append(p.Links, link)
			}
			if packed := table.Pack(p); kept(i) {
				recorder.Add(page.Visit{Page: packed})
				want = append(want, p)
			}
		}
		testenv.Check(t, recorder.Finish(t.Context(), Ending{Status: Done}))

		plain, err := db.Load(t.Context(), recorder.ID())
		testenv.Check(t, err)
		compact, err := db.Compact().Load(t.Context(), recorder.ID())
		testenv.Check(t, err)
		for i, p := range compact.Site.Pages {
			if p.Links != nil || !reflect.DeepEqual(p.Unpacked(), want[i]) || !reflect.DeepEqual(plain.Site.Pages[i], want[i]) {
				t.Errorf("%s: page %d came back as %+v and %+v", name, i, plain.Site.Pages[i], p.Unpacked())
			}
		}
		testenv.Check(t, db.Close())
	}
}

func TestDamagedPackedLinksAreRefused(t *testing.T) {
	for _, data := range []string{"", "\x05ab", "\x00\x02", "\x00\x80"} {
		if _, err := newLinkDecoder().restore(new(page.Page), []byte(data), true, false); !errors.Is(err, linktable.ErrDamaged) {
			t.Errorf("%q: error %v", data, err)
		}
	}
}
