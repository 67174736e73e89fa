package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
)

// TestMain lets the test binary stand in for the real one, for tests that send signals.
func TestMain(m *testing.M) {
	if os.Getenv("SITERANK_TEST_AS_MAIN") != "" {
		main()
	}
	testenv.Main(m)
}

// user runs commands against a database of its own.
type user struct {
	t          *testing.T
	folder, db string
	stdin      string
}

func newUser(t *testing.T) *user {
	folder := t.TempDir()
	return &user{t: t, folder: folder, db: filepath.Join(folder, "runs.db")}
}

type outcome struct {
	t              *testing.T
	code           int
	stdout, stderr string
}

func (u *user) try(args ...string) outcome {
	var stdout, stderr bytes.Buffer
	code := execute(u.t.Context(), append([]string{"--db", u.db}, args...), strings.NewReader(u.stdin), &stdout, &stderr)
	return outcome{u.t, code, stdout.String(), stderr.String()}
}

func (u *user) run(args ...string) outcome {
	u.t.Helper()
	return u.try(args...).exits(0)
}

// fails wants an exit code and one line of error that has the parts.
func (u *user) fails(code int, args []string, parts ...string) {
	u.t.Helper()
	o := u.try(args...).exits(code)
	if wantText(u.t, o.stderr, parts...); strings.Count(o.stderr, "siterank: ") != 1 || o.stdout != "" {
		u.t.Errorf("%v: stdout %q, stderr %q", args, o.stdout, o.stderr)
	}
}

func (o outcome) exits(code int) outcome {
	o.t.Helper()
	if o.code != code {
		o.t.Fatalf("exit code %d, want %d\n%s", o.code, code, o.stderr)
	}
	return o
}

func (o outcome) says(parts ...string) {
	o.t.Helper()
	wantText(o.t, o.stdout, parts...)
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func decode[T any](o outcome) (value T) {
	o.t.Helper()
	testenv.Check(o.t, json.Unmarshal([]byte(o.stdout), &value))
	return value
}

// process is the program running on its own.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr bytes.Buffer
}

func (u *user) start(args ...string) *process {
	u.t.Helper()
	p := &process{t: u.t, Cmd: exec.CommandContext(u.t.Context(), os.Args[0], append([]string{"--db", u.db}, args...)...)}
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), "SITERANK_TEST_AS_MAIN=1"), &p.stdout, &p.stderr
	testenv.Check(u.t, p.Start())
	u.t.Cleanup(func() { _ = p.Wait() }) // the context has killed it, if it still ran
	return p
}

func (p *process) stop(signal os.Signal) outcome {
	p.t.Helper()
	testenv.Check(p.t, p.Process.Signal(signal))
	_ = p.Wait() // the exit code tells
	return outcome{p.t, p.ProcessState.ExitCode(), p.stdout.String(), p.stderr.String()}
}
