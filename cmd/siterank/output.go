package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/text/tabular"
)

type format string

const (
	formatTable format = "table"
	formatJSON  format = "json"
	formatCSV   format = "csv"
)

func (f *format) String() string { return string(*f) }
func (f *format) Type() string   { return "format" }

func (f *format) Set(text string) error {
	if *f = format(text); *f != formatTable && *f != formatJSON && *f != formatCSV {
		return errors.New("use table, json or csv")
	}
	return nil
}

// rowCount is a number of rows; 0 means all, and negative that none was given.
type rowCount int

func (n *rowCount) Type() string { return "int" }

func (n *rowCount) String() string {
	if *n < 0 {
		return ""
	}
	return strconv.Itoa(int(*n))
}

func (n *rowCount) Set(text string) error {
	rows, err := strconv.Atoi(text)
	if err != nil || rows < 0 {
		return errors.New("use 1 or more, or 0 for all")
	}
	*n = rowCount(rows)
	return nil
}

// output is where and how a command prints its result.
type output struct {
	io.Writer
	format format
	top    rowCount
	kinds  run.KindFilter
	// shown is set by selectKinds.
	shown run.Shown
}

func (a *app) outputFlags(command *cobra.Command) *output {
	o := &output{Writer: a.stdout, format: formatTable, top: -1}
	command.Flags().Var(&o.format, "format", "table, json or csv")
	command.Flags().Var(&o.top, "top", "rows to show; 0 shows all (default 20 in a table, else all)")
	return o
}

// pageOutputFlags is for a command that lists pages.
func (a *app) pageOutputFlags(command *cobra.Command) *output {
	o := a.outputFlags(command)
	command.Flags().Var(&o.kinds, "kind", "show only these kinds of page: content, listing, utility, duplicate, file, error")
	return o
}

// selectKinds finds the pages of a run that --kind leaves to show.
func (o *output) selectKinds(r *run.Run) (err error) {
	o.shown, err = o.kinds.On(r)
	return usage(err)
}

// rows returns how many rows to show, with 0 for all.
func (o *output) rows() int {
	switch {
	case o.top >= 0:
		return int(o.top)
	case o.format == formatTable:
		return 20
	}
	return 0
}

// fact prints one line of a summary.
func (o *output) fact(label, text string, args ...any) {
	fmt.Fprintf(o, "%-11s %s\n", label, tabular.Plain(fmt.Sprintf(text, args...)))
}

// section prints a titled table, unless it has no rows.
func section[T any](o *output, title string, columns []tabular.Column[T], rows []T) error {
	if len(rows) == 0 {
		return nil
	}
	fmt.Fprintf(o, "\n%s\n", title)
	return tabular.WriteText(o, columns, rows)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

// seconds prints a time to three digits.
func seconds(s float64) string {
	d, unit := time.Duration(s*float64(time.Second)), time.Microsecond
	for d >= 1000*unit && unit < time.Second {
		unit *= 10
	}
	return d.Round(unit).String()
}

// share prints a rank with enough digits for the small ranks of a large site.
func share(rank float64) string { return strconv.FormatFloat(rank, 'f', 8, 64) }

func percent(part float64) string { return strconv.FormatFloat(100*part, 'f', 1, 64) + "%" }

func shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return strings.TrimRight(string(runes[:most-1]), " ") + "…"
	}
	return text
}
