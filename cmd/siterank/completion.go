package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/solver"
)

// completeChoices lets a shell offer the values of the flags that take one of a few.
func completeChoices(command *cobra.Command) {
	choices := map[string][]string{
		"method": strings.Fields(strings.Trim(fmt.Sprint(solver.Methods()), "[]")), "algorithm": analysis.Algorithms(),
		"format": {"table", "json", "csv"}, "nofollow": {"lose", "follow", "drop"}, "dead-ends": {"teleport", "prune"},
		"model": {"links", "reader"}, "kind": {"content", "listing", "utility", "duplicate", "file", "error"},
		"fail-on": {"low", "medium", "high"}, "input-format": {"edges", "adjacency"},
	}
	if command.Name() == "export" {
		choices["format"] = []string{"edges", "csv", "graphml", "dot", "csr"}
	}
	for name, values := range choices {
		// It fails for a flag that this command lacks.
		_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
}
