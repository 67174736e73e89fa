// Command siterank crawls a site and ranks its pages while the crawl goes on.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/siterank/siterank/internal/analysis"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/text/tabular"
)

const (
	exitFailed      = 1
	exitUsage       = 2
	exitCondition   = 3
	exitInterrupted = 130
)

func main() {
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
	// net/http remarks on sloppy servers through the standard log. Our own logs go through zap.
	log.SetOutput(io.Discard)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second Ctrl-C ends the process at once. Some supervisors send each signal twice, which must not.
	context.AfterFunc(ctx, func() { time.AfterFunc(500*time.Millisecond, stop) })
	os.Exit(execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// execute is the one place where errors become messages and exit codes.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	root := a.rootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	err = errors.Join(err, a.close())
	if err == nil {
		return 0
	}
	if !a.started {
		message := strings.Join(strings.Fields(err.Error()), " ")
		err = usageError{fmt.Errorf("%s (see '%s --help')", message, command.CommandPath())}
	}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		if line == context.Canceled.Error() {
			line = "interrupted"
		}
		fmt.Fprintln(stderr, "siterank:", tabular.Plain(line))
	}
	_, isUsage := errors.AsType[usageError](err)
	_, isInput := errors.AsType[analysis.InputError](err)
	switch {
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case errors.Is(err, errFailOn):
		return exitCondition
	case isUsage || isInput || errors.Is(err, run.ErrNoKinds):
		return exitUsage
	}
	return exitFailed
}

// usageError marks wrong usage or unreadable input.
type usageError struct{ error }

func (u usageError) Unwrap() error { return u.error }

func usage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
