package main

import (
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagGroups order a long help page. A flag that is in none comes first, as one of its command's own.
var flagGroups = []struct{ title, names string }{
	{"What to crawl", `max-pages max-depth include exclude subdomains strip-params no-sitemaps follow-actions action-pattern follow-traps ignore-robots`},
	{"Requests", `concurrency rate timeout max-body-size user-agent header cookie basic-auth keep-cookies insecure`},
	{"Ads and findings", `advertiser sellers markers no-ads thin-slots thin-words spam-mass spam-rank`},
	{"Placement report", `placements url-column impressions-column cost-column decimal-mark`},
	{"Browser and ad layout", `render render-allow browser layout paid-query paid-ratio
		max-mobile-density max-desktop-density max-ad-share max-sticky-share min-refresh`},
	{"Reading a graph file", `input-format source-column target-column undirected weighted weight-column`},
	{"Ranking", `model content-share nofollow damping teleport teleport-column method tolerance max-iterations max-memory no-validate`},
	{"Output", `format top kind report exclusions plot fail-on no-save`},
}

// shortPage is the most flags that need no groups.
const shortPage = 15

var registerHelp = sync.OnceFunc(func() {
	cobra.EnableCommandSorting = false
	cobra.AddTemplateFunc("flagUsages", flagUsages)
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
})

func usageTemplate(root *cobra.Command) string {
	return strings.NewReplacer(
		"LocalFlags.FlagUsages", "LocalFlags | groupedFlags",
		"InheritedFlags.FlagUsages", "InheritedFlags | flagUsages",
	).Replace(root.UsageTemplate())
}

func addCommands(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, command := range commands {
		command.GroupID = title
		root.AddCommand(command)
	}
}

func groupedFlags(flags *pflag.FlagSet) string {
	var all []*pflag.Flag
	flags.VisitAll(func(flag *pflag.Flag) { all = append(all, flag) })
	if len(all) <= shortPage {
		return flagUsages(flags)
	}
	var groups strings.Builder
	for _, group := range flagGroups {
		var members []*pflag.Flag
		for name := range strings.FieldsSeq(group.names) {
			if at := slices.IndexFunc(all, func(flag *pflag.Flag) bool { return flag.Name == name }); at >= 0 {
				members = append(members, all[at])
				all = slices.Delete(all, at, at+1)
			}
		}
		if members != nil {
			groups.WriteString("\n" + group.title + ":\n" + usagesInOrder(members))
		}
	}
	return usagesInOrder(all) + groups.String()
}

func usagesInOrder(members []*pflag.Flag) string {
	flags := pflag.NewFlagSet("group", pflag.ContinueOnError)
	flags.SortFlags = false
	for _, flag := range members {
		flags.AddFlag(flag)
	}
	return flagUsages(flags)
}

// flagUsages leaves out the "[=true|false]" that pflag puts after every switch.
func flagUsages(flags *pflag.FlagSet) string {
	const clutter = "[=true|false]"
	return strings.ReplaceAll(flags.FlagUsages(), clutter, strings.Repeat(" ", len(clutter)))
}
