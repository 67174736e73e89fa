// Command licences prints the licences of all that a release links or embeds. It fails
// on a module that has none, or one that is not known to allow a binary under our own.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/siterank/siterank/internal/text/textfile"
)

func main() {
	if err := write(context.Background(), os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "licences:", err)
		os.Exit(1)
	}
}

const preface = `siterank's programs contain the software below, unchanged. Each part is under its own licence.

The source of each Go module, at the version given, comes with "go mod download MODULE@VERSION".
That is also how to get the source of the parts under the Mozilla Public License 2.0.
Portions of this software are copyright The FreeType Project, and are used under the FreeType License.

This file is made by "go run ./internal/dev/licences".
`

// part is a module, or something else that a release contains.
type part struct {
	name, folder string
	// files are its licences and notices, by their paths in the folder.
	files []string
}

func write(ctx context.Context, w io.Writer) error {
	parts, err := linkedModules(ctx)
	if err != nil {
		return err
	}
	root, err := exec.CommandContext(ctx, "go", "env", "GOROOT").Output()
	if err != nil {
		return err
	}
	parts = append(parts,
		part{"Apache ECharts, in reports and the web page", "internal/report/assets/vendor", []string{"echarts-LICENSE.txt"}},
		part{"The Go standard library", strings.TrimSpace(string(root)), []string{"LICENSE", "PATENTS"}})

	var index, texts strings.Builder
	for _, p := range parts {
		text, err := p.text()
		if err != nil {
			return err
		}
		names, err := identify(text)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		fmt.Fprintf(&index, "%s: %s\n", p.name, strings.Join(names, ", "))
		fmt.Fprintf(&texts, "\n%s\n%s\n%s", strings.Repeat("=", 80), p.name, text)
	}
	_, err = fmt.Fprint(w, preface, "\n", index.String(), texts.String())
	return err
}

func (p part) text() (string, error) {
	var all strings.Builder
	for _, file := range p.files {
		text, _, err := textfile.ReadFile(filepath.Join(p.folder, file))
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&all, "\n--- %s\n\n%s\n", file, strings.TrimRight(text, " \n"))
	}
	return all.String(), nil
}
