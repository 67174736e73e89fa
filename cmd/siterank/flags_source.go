package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/store"
)

// sourceFlags is the part that every command with a SOURCE shares.
type sourceFlags struct {
	*app
	command *cobra.Command
	given   *settings.Settings
	format  string
}

func (a *app) addSourceFlags(command *cobra.Command, given *settings.Settings) *sourceFlags {
	s := &sourceFlags{app: a, command: command, given: given}
	command.Flags().StringVar(&s.format, "input-format", "", "read a file as edges or adjacency (default by its name and content)")
	if command.Flags().Lookup("nofollow") == nil {
		given.NofollowFlag(command.Flags())
	}
	return s
}

// open returns a graph file, standard input or a run. A file has no site and no
// ranks yet. A run keeps its own settings, except those given as flags.
func (s *sourceFlags) open(name string) (*run.Run, error) {
	format := layers.Format(s.format)
	if format != "" && format != layers.Edges && format != layers.Adjacency {
		return nil, usagef("input-format %q is unknown: use edges or adjacency", s.format)
	}
	if err := errors.Join(s.given.Solve.Check(), s.given.Model.Check()); err != nil {
		return nil, usage(err)
	}
	if info, err := os.Stat(name); name != "-" && (err != nil || info.IsDir()) && isRun(name) {
		return s.loadRunWith(s.command, name)
	}
	options := layers.ReadOptions{Format: format, Nofollow: s.given.Model.Nofollow, Note: func(text string) { s.note("note", text) }}
	var g *layers.Graph
	var err error
	if name == "-" {
		g, err = layers.Read(s.stdin, options)
	} else if g, err = layers.Open(name, options); errors.Is(err, os.ErrNotExist) {
		err = fmt.Errorf("no file is named %q: give a graph file, - for standard input, a run's number or latest", name)
	}
	if err != nil {
		return nil, usage(err)
	}
	s.toClose = append(s.toClose, g)
	return &run.Run{Graph: g, Settings: s.given}, nil
}

// loadRunWith loads a run under the settings given as flags. If there are any, it has no ranks.
func (a *app) loadRunWith(command *cobra.Command, name string) (*run.Run, error) {
	r, err := a.loadRun(command.Context(), name)
	if err != nil {
		return nil, err
	}
	changed, model := settings.Changed(command.Flags()), r.Settings.Model
	if err := errors.Join(r.Settings.Apply(changed), r.Settings.Solve.Check()); err != nil {
		return nil, usage(err)
	}
	if r.Settings.Model != model {
		r.Graph = r.Settings.Model.Graph(r.Site)
		if r.Settings.Model.Nofollow == page.NofollowFollow {
			r.Warn("the crawl did not follow nofollow links, so the pages behind them are left out: crawl again to have them")
		}
	}
	if len(changed) > 0 {
		r.Ranks = nil
	}
	return r, nil
}

func isRun(name string) bool {
	_, err := strconv.ParseUint(name, 10, 63)
	return err == nil || name == "latest"
}

// findRun turns a run's number, or latest, into the run.
func (a *app) findRun(ctx context.Context, name string) (store.Run, error) {
	if !isRun(name) {
		return store.Run{}, usagef("%q is not a run: give a number from 'siterank runs', or latest", name)
	}
	db, err := a.openStore(ctx)
	if err != nil {
		return store.Run{}, err
	}
	var run store.Run
	if id, notNumber := strconv.ParseInt(name, 10, 64); notNumber == nil {
		run, err = db.Run(ctx, id)
	} else {
		run, err = db.Latest(ctx)
	}
	if errors.Is(err, store.ErrNoRun) {
		err = usagef("%w: see 'siterank runs', or make one with 'siterank crawl URL'", err)
	}
	return run, err
}

func (a *app) loadRun(ctx context.Context, name string) (*run.Run, error) {
	run, err := a.findRun(ctx, name)
	if err != nil {
		return nil, err
	}
	return history.Load(ctx, a.store, run.ID)
}
