package main

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/internal/dev/testenv"
)

// surface is a set of facts that a script may rely on, such as
// "crawl --max-pages int" or "crawl .pages[].rank number".
type surface map[string]bool

func (s surface) add(words ...string) { s[strings.Join(words, " ")] = true }

// addJSON adds the path and the type of every value in a document. A null has
// no type, so a field that is always null now counts as gone.
func (s surface) addJSON(t *testing.T, source, path string, value json.RawMessage) {
	t.Helper()
	switch value[0] {
	case '{':
		var fields map[string]json.RawMessage
		testenv.Check(t, json.Unmarshal(value, &fields))
		s.add(source, path+"{}", "object")
		for name, field := range fields {
			s.addJSON(t, source, path+"."+name, field)
		}
	case '[':
		var items []json.RawMessage
		testenv.Check(t, json.Unmarshal(value, &items))
		s.add(source, path+"[]", "list")
		for _, item := range items {
			s.addJSON(t, source, path+"[]", item)
		}
	case '"':
		s.add(source, path, "string")
	case 't', 'f':
		s.add(source, path, "boolean")
	case 'n':
	default:
		s.add(source, path, "number")
	}
}

func (s surface) addCommands() {
	root := new(app).rootCommand()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	for _, command := range append(root.Commands(), root) {
		s.add(command.Name(), "command")
		command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			s.add(command.Name(), "--"+flag.Name, flag.Value.Type())
			if flag.Shorthand != "" {
				s.add(command.Name(), "-"+flag.Shorthand, "--"+flag.Name)
			}
		})
	}
}

// Each list in testdata/released was written by the release that it is named
// for, and never changes. To add one, set SITERANK_RECORD_RELEASE to its name.
func TestEveryReleasedCommandFlagFieldAndRouteIsStillThere(t *testing.T) {
	today := surface{}
	today.addCommands()
	takeTour(t, today)

	if release := os.Getenv("SITERANK_RECORD_RELEASE"); release != "" {
		facts := strings.Join(slices.Sorted(maps.Keys(today)), "\n") + "\n"
		testenv.Check(t, os.WriteFile("testdata/released/"+release+".txt", []byte(facts), 0o600))
	}
	for _, list := range releasedFiles(t, "*.txt") {
		facts, err := os.ReadFile(list)
		testenv.Check(t, err)
		for fact := range strings.Lines(string(facts)) {
			if fact = strings.TrimSpace(fact); !today[fact] {
				t.Errorf("%s has %q, which is gone or has changed its type", list, fact)
			}
		}
	}
}

// Each config in testdata/released uses every key of its release.
func TestEveryReleasedConfigKeyIsStillRead(t *testing.T) {
	t.Setenv("RELEASED_SECRET", "name=a:b")
	for _, config := range releasedFiles(t, "*.yaml") {
		newUser(t).run("serve", "--config", config, "--check").says("https://news.example/")
	}
}

func releasedFiles(t *testing.T, pattern string) []string {
	t.Helper()
	files, err := filepath.Glob("testdata/released/" + pattern)
	if err != nil || len(files) == 0 {
		t.Fatal("no released file matches", pattern, err)
	}
	return files
}
