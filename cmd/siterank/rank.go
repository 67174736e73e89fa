package main

import (
	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/settings"
)

func (a *app) rankCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "rank SOURCE",
		Short: "Rank a graph file or a saved run",
		Example: `  siterank rank latest --damping 0.99
  siterank rank links.tsv.gz --format csv
  printf 'A B\nB C\nC A\nC B\n' | siterank rank -`,
		Args: takes("a graph file or a run"),
	}
	o, given := a.outputFlags(command), settings.Default()
	given.SolverFlags(command.Flags())
	source := a.sourceFlags(command, given)
	command.RunE = func(command *cobra.Command, args []string) error {
		r, err := source.open(args[0])
		if err != nil {
			return err
		}
		if err := r.Rerank(command.Context()); err != nil {
			return err
		}
		return a.printRanking(o, r.Ranking())
	}
	return command
}
