package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/history"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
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
	flags := command.Flags()
	flags.StringVar((*string)(&s.read.Format), "input-format", "", "read a file as edges, adjacency or matrix (default by its name and content)")
	flags.StringVar(&s.read.SourceColumn, "source-column", "", "the `name` or number of the column that has each link's source")
	flags.StringVar(&s.read.TargetColumn, "target-column", "", "the `name` or number of the column that has each link's target")
	flags.BoolVar(&s.read.Undirected, "undirected", false, "take each link of a file both ways")
	flags.BoolVar(&s.read.Weighted, "weighted", false, "use a file's link weights: the column named weight, or else the third")
	flags.StringVar(&s.read.WeightColumn, "weight-column", "", "take the weights from the column of this `name`")
	s.read.TempDir = os.TempDir()
	if flags.Lookup("nofollow") == nil {
		given.ModelFlags(flags)
	}
	return s
}

// open returns a graph file, standard input or a run. A file has no site and no
// ranks yet. A run keeps its own settings, except those given as flags.
func (s *sourceFlags) open(name string) (*run.Run, error) {
	if !slices.Contains([]layers.Format{"", layers.Edges, layers.Adjacency, layers.Matrix}, s.read.Format) {
		return nil, usagef("input-format %q is unknown: use edges, adjacency or matrix; other formats are known by their content", s.read.Format)
	}
	if err := errors.Join(s.given.Solve.Check(), s.given.Model.Check()); err != nil {
		return nil, usage(err)
	}
	if info, err := os.Stat(name); name == "-" || err == nil && !info.IsDir() || !isRun(name) {
		r, err := s.openFile(name)
		return r, usage(err)
	}
	switch {
	case s.read.Weighted || s.read.WeightColumn != "":
		return nil, usagef("--weighted is for a graph file: to weigh a run's links, use --model reader")
	case s.read.Undirected || s.read.SourceColumn != "" || s.read.TargetColumn != "":
		return nil, usagef("--undirected, --source-column and --target-column are for a graph file: export the run first")
	}
	return s.loadRunWith(s.command, name)
}

func (s *sourceFlags) openFile(name string) (_ *run.Run, err error) {
	options := s.read
	options.Nofollow = s.given.Model.Nofollow
	options.Note = func(text string) { s.note("note", text) }
	spareMemory.Store(spareForFiles)
	var g *layers.Graph
	if name == "-" {
		g, err = layers.Read(s.stdin, options)
	} else if g, err = layers.Open(name, options); errors.Is(err, os.ErrNotExist) {
		err = fmt.Errorf("no file is named %q: give a graph file, - for standard input, a run's number or latest", name)
	}
	if err != nil {
		return nil, err
	}
	s.toClose = append(s.toClose, g)
	r, err := run.FromFile(g, s.given)
	if err != nil {
		return nil, err
	}
	if !goesWithoutSaying(r.Graph.Input) {
		s.note("note", "read as "+describeInput(r.Graph.Input))
	}
	// The faster methods copy the links, which would undo the point of leaving them in their file.
	// At a higher damping power iteration would take too long without them.
	const highestQuickDamping = 0.95
	isPowerEnough := s.given.Solve.Method == solver.Auto && s.given.Solve.Damping <= highestQuickDamping
	if g.IsMapped() && isPowerEnough && !s.command.Flags().Changed("max-memory") {
		s.given.Solve.MaxMemory = solverMemoryForFiles
	}
	return r, nil
}

const solverMemoryForFiles = 512 << 20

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
