package main

import (
	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/run/settings"
)

// analysisFlags is the part that every command which ranks a SOURCE shares.
type analysisFlags struct {
	*sourceFlags
	output   *output
	teleport string
	list     analysis.ListOptions
}

func (a *app) addAnalysisFlags(command *cobra.Command) *analysisFlags {
	given := settings.Default()
	given.SolverFlags(command.Flags())
	n := &analysisFlags{sourceFlags: a.addSourceFlags(command, given), output: a.pageOutputFlags(command)}
	command.Flags().StringVar(&n.teleport, "teleport", "", "teleport only to these pages: a page list `file` or a URL pattern")
	command.Flags().StringVar(&n.list.Column, "teleport-column", "", "the `name` of the page list's column of weights, or none for equal weights")
	return n
}

// subject opens a source. It has ranks only if a saved run's still hold.
func (n *analysisFlags) subject(name string) (*analysis.Subject, error) {
	if trusted := n.command.Flags().Lookup("trusted"); n.list.Column != "" && !exists(n.teleport) && (trusted == nil || !trusted.Changed) {
		return nil, usagef("--teleport-column needs a file of pages: name one with --teleport")
	}
	r, err := n.open(name)
	if err != nil {
		return nil, err
	}
	if err := n.output.selectKinds(r); err != nil {
		return nil, err
	}
	s := analysis.Of(r)
	s.Note = func(text string) { n.note("note", text) }
	if n.command.Flags().Changed("teleport") {
		if n.teleport == "" {
			return nil, usagef("the teleport set is empty: name a file or a pattern")
		}
		s.Ranks = nil
		s.Settings.Solve.Teleport, err = s.Weights(n.teleport, n.list)
	}
	return s, err
}

// ranked opens a source, and makes sure of its ranks.
func (n *analysisFlags) ranked(name string) (*analysis.Subject, error) {
	s, err := n.subject(name)
	if err == nil && s.Ranks == nil {
		err = s.Rank(n.command.Context(), analysis.RankOptions{})
	}
	if err != nil {
		return nil, err
	}
	if s.Site != nil && !s.Site.Complete() {
		n.note("note", "the run is incomplete, so this covers only the pages that it fetched")
	}
	return s, s.Summary.Err()
}
