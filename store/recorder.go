package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/linktable"
	"github.com/siterank/siterank/internal/sqltx"
)

const saveInterval = 500 * time.Millisecond

// ErrTakenOver is returned once another process has resumed or deleted the run.
var ErrTakenOver = errors.New("another process has taken over the run")

// Recorder saves a run in the background, twice a second. What a failed write
// leaves behind goes into the next, so a passing fault loses nothing.
type Recorder struct {
	store  *Store
	id     int64
	writer string

	mu    sync.Mutex
	site  page.Site
	early map[string]page.Visit // by URL, until their own visits come
	// lastPacked is the latest page that is saved with its links packed.
	lastPacked *linktable.Packed

	progress atomic.Pointer[string]

	inherited int // pages saved by an earlier recorder
	lost      chan struct{}

	saved page.Site // owned by the goroutine that writes
	stop  func()
}

// Ending is how a run ended.
type Ending struct {
	Status  Status
	Failure string
	// Ranks are in the order of the pages, or nil.
	Ranks   []float64
	Orphans []string
	Summary json.RawMessage
	// Documents are attached, by name, as by [Store.Attach].
	Documents map[string][]byte
}

// Begin starts a new run from the URL, Site, Scheduled and Settings of run. The recorder
// must be finished.
func (s *Store) Begin(ctx context.Context, run Run) (*Recorder, error) {
	r := &Recorder{store: s, writer: rand.Text()}
	now := time.Now().UnixMilli()
	err := s.db.QueryRowContext(ctx,
		s.bind("INSERT INTO runs (url, site, scheduled, status, started, updated, writer, settings) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING id"),
		text(run.URL), text(run.Site), run.Scheduled, Running, now, now, r.writer, string(run.Settings)).Scan(&r.id)
	if err != nil {
		return nil, s.failed("write to", err)
	}
	r.start(ctx)
	return r, nil
}

// ID returns the run's number.
func (r *Recorder) ID() int64 { return r.id }

// Add records a visit. It never waits for the database.
func (r *Recorder) Add(v page.Visit) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if v.Page != nil {
		v.Page = r.inSequence(v.Page)
	}
	r.site.Add(v)
	for _, hop := range v.Redirects {
		delete(r.early, hop.From)
	}
	if v.Page != nil {
		delete(r.early, v.Page.URL)
	}
}

// inSequence unpacks a page whose links could not be read back from the pages before it.
func (r *Recorder) inSequence(p *page.Page) *page.Page {
	packed, isPacked := p.Packed.(*linktable.Packed)
	if !isPacked || !packed.Follows(r.lastPacked) {
		return p.Unpacked()
	}
	r.lastPacked = packed
	return p
}

// AddEarly records a page or a redirect ahead of its turn. It stands after the
// others until its own visit comes, so that a crash does not lose it.
func (r *Recorder) AddEarly(v page.Visit) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if v.Page != nil {
		r.early[v.Page.URL] = page.Visit{Page: v.Page.Unpacked()}
	}
	for _, hop := range v.Redirects {
		r.early[hop.From] = page.Visit{Redirects: []page.Redirect{hop}}
	}
}

func (r *Recorder) snapshot(withEarly bool) page.Site {
	r.mu.Lock()
	defer r.mu.Unlock()
	site := page.Site{Pages: slices.Clip(r.site.Pages), Redirects: slices.Clip(r.site.Redirects), Skipped: r.site.Skipped}
	if withEarly {
		for _, url := range slices.Sorted(maps.Keys(r.early)) {
			site.Add(r.early[url])
		}
	}
	return site
}

// SetProgress keeps a short text with the run until it ends, for other processes to read. It never waits for the database.
func (r *Recorder) SetProgress(progress []byte) { r.progress.Store(new(text(string(progress)))) }

// Lost is closed once another process has taken over the run.
func (r *Recorder) Lost() <-chan struct{} { return r.lost }

func (r *Recorder) start(ctx context.Context) {
	r.lost, r.early = make(chan struct{}), map[string]page.Visit{}
	ctx = context.WithoutCancel(ctx) // an interrupted run is saved too
	done := make(chan struct{})
	var saver sync.WaitGroup
	saver.Go(func() {
		ticker := time.NewTicker(saveInterval)
		defer ticker.Stop()
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				// After any other error the next save tries again, and Finish reports what lasts.
				if errors.Is(r.save(ctx, nil), ErrTakenOver) {
					close(r.lost)
					return
				}
			}
		}
	})
	r.stop = sync.OnceFunc(func() {
		close(done)
		saver.Wait()
	})
}

// Finish saves what is left and ends the run. After an error it may be called again.
func (r *Recorder) Finish(ctx context.Context, ending Ending) error {
	r.stop()
	return r.store.failed(fmt.Sprintf("save run %d to", r.id), r.save(ctx, &ending))
}

// save writes, in one transaction, all that is new and any ending.
func (r *Recorder) save(ctx context.Context, ending *Ending) error {
	site := r.snapshot(ending == nil)
	behind := len(site.Pages) < r.inherited && (ending == nil || ending.Status != Done)
	progress := ""
	if latest := r.progress.Load(); latest != nil && ending == nil {
		progress = *latest
	}
	err := sqltx.Run(ctx, r.store.db, func(tx *sql.Tx) error {
		w := writer{r.store, tx, r.id}
		if behind {
			if err := w.claim(ctx, r.writer, r.inherited, progress); err != nil || ending == nil {
				return err
			}
			return w.end(ctx, new(page.Site), &Ending{Status: ending.Status, Failure: ending.Failure})
		}
		if err := w.claim(ctx, r.writer, len(site.Pages), progress); err != nil {
			return err
		}
		if err := w.addVisits(ctx, &site, &r.saved); err != nil || ending == nil {
			return err
		}
		return w.end(ctx, &site, ending)
	})
	if err == nil && !behind {
		r.saved = site
	}
	r.store.Notice(err)
	return err
}
