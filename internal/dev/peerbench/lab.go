package main

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

//go:embed peers.py
var peerScript string

// rounds is how often each figure is measured; the median is reported. The two
// sides take turns, so that a busy moment of the machine hits both.
const rounds = 5

// lab holds a built siterank and a folder to work in.
type lab struct {
	ctx             context.Context
	scratch, binary string
}

func newLab(ctx context.Context) (*lab, error) {
	scratch, err := os.MkdirTemp("", "peerbench")
	if err != nil {
		return nil, err
	}
	l := &lab{ctx: ctx, scratch: scratch, binary: filepath.Join(scratch, "siterank")}
	_, err = output(l.command([]string{"CGO_ENABLED=0"}, "go", "build", "-o", l.binary, "./cmd/siterank"))
	return l, err
}

// inFolder returns a lab with a folder of its own, for work that runs beside other work.
func (l *lab) inFolder(name string) (*lab, error) {
	own := *l
	own.scratch = filepath.Join(l.scratch, name)
	return &own, os.MkdirAll(own.scratch, 0o700)
}

func (l *lab) command(env []string, name string, args ...string) *exec.Cmd {
	command := exec.CommandContext(l.ctx, name, args...)
	command.Env = append(os.Environ(), env...)
	return command
}

func output(command *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		return out, fmt.Errorf("%s: %w: %s", filepath.Base(command.Path), err, &stderr)
	}
	return out, nil
}

// peer runs a task of peers.py, with Debian's Python, and returns its figures.
func (l *lab) peer(env []string, args ...string) ([]float64, error) {
	out, err := output(l.command(env, "/usr/bin/python3", append([]string{"-c", peerScript}, args...)...))
	if err != nil {
		return nil, err
	}
	var figures []float64
	for field := range strings.FieldsSeq(string(out)) {
		figure, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return nil, err
		}
		figures = append(figures, figure)
	}
	return figures, nil
}

// goBenchmarks runs a package's benchmarks and returns each one's seconds per operation.
func (l *lab) goBenchmarks(pkg, pattern string, env ...string) (map[string]float64, error) {
	out, err := output(l.command(env, "go", "test", "-run=^$", "-bench="+pattern, pkg))
	seconds := map[string]float64{}
	for line := range strings.Lines(string(out)) {
		if fields := strings.Fields(line); len(fields) >= 4 && fields[3] == "ns/op" {
			name := fields[0][strings.LastIndex(fields[0], "/")+1:]
			nanoseconds, _ := strconv.ParseFloat(fields[2], 64) // go test wrote it
			seconds[strings.TrimSuffix(strings.TrimRight(name, "0123456789"), "-")] = nanoseconds / 1e9
		}
	}
	return seconds, err
}

// samples collects repeated figures by name.
type samples map[string][]float64

func (s samples) add(name string, figure float64) { s[name] = append(s[name], figure) }

func (s samples) median(name string) float64 {
	sorted := slices.Sorted(slices.Values(s[name]))
	return sorted[len(sorted)/2]
}

// compare returns three cells: two times and their ratio.
func (s samples) compare(ours, theirs string) string {
	return fmt.Sprintf("%s | %s | %.3g", duration(s.median(ours)), duration(s.median(theirs)), s.median(ours)/s.median(theirs))
}

func duration(seconds float64) string {
	if seconds < 0.9995 {
		return fmt.Sprintf("%.3g ms", seconds*1000)
	}
	return fmt.Sprintf("%.3g s", seconds)
}

func header(columns ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
