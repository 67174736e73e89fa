package server

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/pipeline"
	"github.com/siterank/siterank/store"
)

func sendEvent[T any](w http.ResponseWriter, name string, value T) {
	data, _ := json.Marshal(value) // plain data always encodes
	fmt.Fprintf(w, "event: %s\ndata: %s\n\n", name, data)
	_ = http.NewResponseController(w).Flush() // a client that has gone ends the request's context
}

// events streams "progress" until the run ends, and then "end". Of another
// process's run it sends what that has saved.
func (s *Server) events(w http.ResponseWriter, r *http.Request) {
	run, err := s.findRun(r.Context(), r.PathValue("run"))
	if err != nil {
		fail(w, err)
		return
	}
	select {
	case s.watchers <- struct{}{}:
		defer func() { <-s.watchers }()
	default:
		fail(w, refusal(http.StatusServiceUnavailable, "too many clients are watching"))
		return
	}
	w.Header().Set("Content-Type", "text/event-stream")
	if live := s.liveCrawl(run.ID); live != nil {
		live.watchers.Add(1)
		defer live.watchers.Add(-1)
	}
	for r.Context().Err() == nil {
		pause := 150 * time.Millisecond
		if live := s.liveCrawl(run.ID); live != nil {
			progress := *live.progress.Load()
			progress.Seconds = time.Since(run.Started).Seconds() // the clock goes on while a page is slow
			sendEvent(w, "progress", progress)
		} else if run, err = s.Store.Run(r.Context(), run.ID); err != nil {
			return
		} else if run.Status != store.Running {
			sendEvent(w, "end", history.EntryOf(run))
			return
		} else {
			pause = 500 * time.Millisecond
			sendEvent(w, "progress", s.savedProgress(r.Context(), run))
		}
		select {
		case <-time.After(pause):
		case <-r.Context().Done():
		}
	}
}

// savedProgress has only the count of pages for a run whose recorder says no more.
func (s *Server) savedProgress(ctx context.Context, run store.Run) pipeline.Progress {
	progress := pipeline.Progress{Run: run.ID, Fetched: run.Pages}
	if saved, err := s.Store.Progress(ctx, run.ID); err == nil {
		_ = json.Unmarshal(saved, &progress)
	}
	progress.Seconds = time.Since(run.Started).Seconds()
	return progress
}
