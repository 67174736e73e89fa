// Package settings names each option once. Flags, config keys, web forms and the
// settings saved with a run all go through the same definitions.
package settings

import (
	"cmp"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/crawler/page"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

// Settings are all that decides the result of a run.
type Settings struct {
	Crawl Crawl
	Model layers.Model
	Solve solver.Options

	withheld []string // secrets that a saved run had
}

// Default returns the settings of a crawl with no flags.
func Default() *Settings {
	return &Settings{Crawl: defaultCrawl(), Model: layers.Model{Nofollow: page.NofollowLose, ContentShare: layers.DefaultContentShare}, Solve: solver.DefaultOptions()}
}

// Check reports a secret that is missing, or a setting of the model or the solver
// that is out of range. The crawler checks its own.
func (s *Settings) Check() error {
	for _, name := range s.withheld {
		if !s.has(name) {
			return fmt.Errorf("the run was made with %s, which is never saved: give --%[1]s again", name)
		}
	}
	return cmp.Or(s.Model.Check(), s.Solve.Check())
}

// ModelFlags defines the link model's options, which also apply to a saved run.
func (s *Settings) ModelFlags(f *pflag.FlagSet) {
	f.StringVar((*string)(&s.Model.Nofollow), "nofollow", string(s.Model.Nofollow),
		"a nofollow link's share: lose, follow or drop")
	f.Var((*modelName)(&s.Model.Reader), "model", "links, where all links are equal, or reader, which favours a site's content")
	f.Float64Var(&s.Model.ContentShare, "content-share", s.Model.ContentShare, "part of a page's rank that its content links get, in the reader model")
}

// SolverFlags defines the solver's options.
func (s *Settings) SolverFlags(f *pflag.FlagSet) {
	o := &s.Solve
	f.Float64Var(&o.Damping, "damping", o.Damping, "chance of following a link; 1 needs --method power")
	f.StringVar((*string)(&o.Method), "method", string(o.Method), "auto, frobenius, factored, power, gauss-seidel or krylov")
	s.AccuracyFlags(f)
}

// AccuracyFlags defines the solver's options other than its method and damping.
func (s *Settings) AccuracyFlags(f *pflag.FlagSet) {
	o := &s.Solve
	f.Float64Var(&o.Tolerance, "tolerance", o.Tolerance, "error bound to reach, in L1")
	f.Var((*size)(&o.MaxMemory), "max-memory", "memory for the solver's matrices")
	IntVar(f, &o.MaxIterations, "max-iterations", o.MaxIterations,
		"cap on an iterative method's passes (default 10000, more on small graphs)")
	f.BoolVar(&o.SkipValidation, "no-validate", o.SkipValidation, "skip the independent check of the ranks")
}

// Flags defines every option.
func (s *Settings) Flags(f *pflag.FlagSet) {
	s.CrawlFlags(f)
	s.SolverFlags(f)
}

// ModelName is "links" or "reader".
func (s *Settings) ModelName() string { return (*modelName)(&s.Model.Reader).String() }
