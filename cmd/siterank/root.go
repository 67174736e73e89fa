package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/internal/text/tabular"
	"github.com/siterank/siterank/internal/version"
	"github.com/siterank/siterank/store"
)

// app holds what every command shares.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	database  string
	verbosity int
	started   bool // the arguments were accepted
	store     *store.Store
	toClose   []io.Closer
	scratch   string // a folder to remove at the end
}

func (a *app) close() (err error) {
	for _, closer := range a.toClose {
		err = errors.Join(err, closer.Close())
	}
	return errors.Join(err, os.RemoveAll(a.scratch))
}

func (a *app) rootCommand() *cobra.Command {
	registerHelp()
	root := &cobra.Command{
		Use:              "siterank",
		Short:            "Crawl a site and have its exact PageRank ready when the crawl ends",
		Example:          "  siterank demo --campaign\n  siterank crawl https://blog.example/",
		Version:          version.Number(),
		SilenceErrors:    true,
		SilenceUsage:     true,
		PersistentPreRun: func(*cobra.Command, []string) { a.started = true },
	}
	root.SetUsageTemplate(usageTemplate(root))
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
			return settings.Invalid(invalid.GetFlag(), invalid.GetValue(), invalid.Unwrap())
		}
		return err
	})
	flags := root.PersistentFlags()
	flags.StringVar(&a.database, "db", "", "database of runs: a SQLite `path` or a postgres:// address (default $SITERANK_DB, or in your data folder)")
	flags.CountVarP(&a.verbosity, "verbose", "v", "log each step; -vv logs each request")
	addCommands(root, "Crawl and audit:", a.demoCommand(), a.crawlCommand(), a.auditCommand(), a.campaignCommand(), a.reportCommand())
	addCommands(root, "Analyse a run or a graph file:",
		a.rankCommand(), a.explainCommand(), a.whatifCommand(), a.structureCommand(), a.benchCommand(), a.exportCommand())
	addCommands(root, "Run unattended, and keep data:",
		a.serveCommand(), a.workerCommand(), a.runsCommand(), a.diffCommand(), a.deleteCommand(), a.copyCommand())
	for _, command := range root.Commands() {
		completeChoices(command)
	}
	return root
}

// takes checks that a command has exactly the named arguments.
func takes(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s", command.Name(), strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("%s takes no argument %q", command.Name(), args[len(names)])
		}
		return nil
	}
}

// acceptAliases lets a flag be given under another name too.
func acceptAliases(flags *pflag.FlagSet, aliases map[string]string) {
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(cmp.Or(aliases[name], name))
	})
}

// logger is quiet unless asked.
func (a *app) logger() *zap.Logger {
	level := max(zapcore.DebugLevel, zapcore.WarnLevel-zapcore.Level(min(a.verbosity, 2)))
	encoder := zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig())
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(a.stderr)), level))
}

// note tells the user something beside the result.
func (a *app) note(kind string, messages ...string) {
	for _, message := range messages {
		fmt.Fprintf(a.stderr, "%s: %s\n", kind, tabular.Plain(message))
	}
}
