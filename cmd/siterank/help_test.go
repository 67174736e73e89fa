package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/dev/testenv"
)

func TestEveryCommandHasAnExampleAndEveryFlagIsInTheManual(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	testenv.Check(t, err)
	var manual strings.Builder
	for _, page := range pages {
		text, err := os.ReadFile(page)
		testenv.Check(t, err)
		manual.Write(text)
	}
	for _, command := range new(app).rootCommand().Commands() {
		wantText(t, command.Example, "siterank "+command.Name())
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if !strings.Contains(manual.String(), "--"+flag.Name) {
				t.Errorf("the manual lacks %s --%s", command.Name(), flag.Name)
			}
		})
	}
}

func TestVersionAndCompletion(t *testing.T) {
	u := newUser(t)
	u.run("--version").says("siterank version 0.")
	u.run("completion", "bash").says("__start_siterank")
	u.run("__complete", "rank", "--method", "").says("gauss-seidel")
}

func TestALongHelpPageIsGroupedAndLosesNoFlag(t *testing.T) {
	u := newUser(t)
	for _, command := range new(app).rootCommand().Commands() {
		page := u.run(command.Name(), "--help").stdout
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden {
				wantText(t, page, " --"+flag.Name)
			}
		})
		for group := range strings.SplitSeq(page, "\n\n") {
			if strings.Count(group, "\n") > shortPage {
				t.Errorf("%s has too long a group:\n%s", command.Name(), group)
			}
		}
	}
}
