package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"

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
	read    layers.ReadOptions
}

func (a *app) addSourceFlags(command *cobra.Command, given *settings.Settings) *sourceFlags {
	s := &sourceFlags{app: a, command: command, given: given}
	command.Flags().StringVar((*string)(&s.read.Format), "input-format", "", "read a file as edges or adjacency (default by its name and content)")
	command.Flags().BoolVar(&s.read.Weighted, "weighted", false, "use a file's link weights: the column named weight, or else the third")
	command.Flags().StringVar(&s.read.WeightColumn, "weight-column", "", "take the weights from the column of this `name`")
	if command.Flags().Lookup("nofollow") == nil {
		given.ModelFlags(command.Flags())
	}
	return s
}

// open returns a graph file, standard input or a run. A file has no site and no
// ranks yet. A run keeps its own settings, except those given as flags.
func (s *sourceFlags) open(name string) (*run.Run, error) {
	format := s.read.Format
	if format != "" && format != layers.Edges && format != layers.Adjacency {
		return nil, usagef("input-format %q is unknown: use edges or adjacency", format)
	}
	if err := errors.Join(s.given.Solve.Check(), s.given.Model.Check()); err != nil {
		return nil, usage(err)
	}
	if info, err := os.Stat(name); name != "-" && (err != nil || info.IsDir()) && isRun(name) {
		if s.read.Weighted || s.read.WeightColumn != "" {
			return nil, usagef("--weighted is for a graph file: to weigh a run's links, use --model reader")
		}
		return s.loadRunWith(s.command, name)
	}
	if s.given.Model.Reader {
		return nil, usage(run.ErrNotACrawl)
	}
	options := s.read
	options.Nofollow = s.given.Model.Nofollow
	options.Note = func(text string) { s.note("note", text) }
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
	return r, usage(r.Apply(settings.Changed(command.Flags())))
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
