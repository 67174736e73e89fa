// Command peerbench measures siterank beside other programs, in one run, and
// prints the tables of docs/benchmarks.md. Run it from the repository's root:
//
//	go run ./internal/dev/peerbench [SUITE...]
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
)

type suite struct {
	name string
	run  func(*lab) error
}

var suites = []suite{
	{"kernel", kernelSuite},
	{"files", filesSuite},
	{"convert", convertSuite},
	{"live", liveSuite},
	{"crawl", crawlSuite},
	{"render", renderSuite},
	{"campaign", campaignSuite},
	{"fleet", fleetSuite},
	{"scale", scaleSuite},
	{"questions", questionsSuite},
	{"history", historySuite},
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:])
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "peerbench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, names []string) (err error) {
	for _, name := range names {
		if !slices.ContainsFunc(suites, func(s suite) bool { return s.name == name }) {
			return fmt.Errorf("no suite is named %q", name)
		}
	}
	l, err := newLab(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(l.scratch)) }()
	for _, s := range suites {
		if len(names) == 0 || slices.Contains(names, s.name) {
			fmt.Printf("\n## %s\n\n", s.name)
			if err := s.run(l); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	return nil
}
