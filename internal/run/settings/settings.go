// Package settings names each option once. Flags, config keys, web forms and the
// settings saved with a run all go through the same definitions.
package settings

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/siterank/siterank/crawler"
	"github.com/siterank/siterank/solver"
)

// Settings are all that decides the result of a run.
type Settings struct {
	Crawl crawler.Config
	Solve solver.Options

	withheld []string // secrets that a saved run had
}

// Default returns the settings of a crawl with no flags.
func Default() *Settings {
	return &Settings{Crawl: crawler.DefaultConfig(""), Solve: solver.DefaultOptions()}
}

// Check reports the first setting that is out of range.
func (s *Settings) Check() error {
	if _, err := crawler.New(s.Crawl); err != nil {
		return err
	}
	for _, name := range s.withheld {
		if !s.has(name) {
			return fmt.Errorf("the run was made with %s, which is never saved: give --%[1]s again", name)
		}
	}
	return s.Solve.Check()
}

// CrawlFlags defines the crawler's options.
func (s *Settings) CrawlFlags(f *pflag.FlagSet) {
	c := &s.Crawl
	f.IntVar(&c.Concurrency, "concurrency", c.Concurrency, "requests at once")
	f.IntVar(&c.MaxPages, "max-pages", c.MaxPages, "stop after this many pages")
	f.Var((*depth)(&c.MaxDepth), "max-depth", "deepest layer to fetch; the start page has depth 0")
	f.Var((*size)(&c.MaxBodySize), "max-body-size", "cut a page off at this decoded size")
	f.DurationVar(&c.Timeout, "timeout", c.Timeout, "time limit of one request")
	f.BoolVar(&c.Subdomains, "subdomains", c.Subdomains, "crawl the start host's subdomains too")
	f.StringArrayVar(&c.Include, "include", c.Include, "crawl only URLs that match this `regexp` (repeatable)")
	f.StringArrayVar(&c.Exclude, "exclude", c.Exclude, "leave out URLs that match this `regexp` (repeatable)")
	f.StringSliceVar(&c.StripParams, "strip-params", c.StripParams, "URL parameters to remove, as a `list`; '' keeps all")
	f.StringVar(&c.UserAgent, "user-agent", c.UserAgent, "User-Agent header")
	f.Float64Var(&c.Rate, "rate", c.Rate, "requests a second at most; 0 sets no fixed cap")
	f.BoolVar(&c.IgnoreRobots, "ignore-robots", c.IgnoreRobots, "disregard robots.txt; for the site's owner")
	f.BoolVar(&c.SkipSitemaps, "no-sitemaps", c.SkipSitemaps, "do not read sitemaps to find orphans")
	f.BoolVar(&c.SkipAds, "no-ads", c.SkipAds, "do not look for ads")
	f.Var((*fileText)(&c.AdMarkers), "markers", "further ad markers, as a YAML list")
	f.BoolVar(&c.Insecure, "insecure", c.Insecure, "accept any TLS certificate")
	f.StringArrayVar(&c.Headers, "header", c.Headers, "send this `'Name: value'` to the site (repeatable)")
	f.StringArrayVar(&c.Cookies, "cookie", c.Cookies, "send this `name=value` to the site (repeatable)")
	f.StringVar(&c.BasicAuth, "basic-auth", c.BasicAuth, "log in to the site as `user:password` (or set $SITERANK_BASIC_AUTH)")
	s.NofollowFlag(f)
}

// NofollowFlag defines the one crawl option that also applies to link exports.
func (s *Settings) NofollowFlag(f *pflag.FlagSet) {
	f.StringVar((*string)(&s.Crawl.Nofollow), "nofollow", string(s.Crawl.Nofollow),
		"a nofollow link's share: lose, follow or drop")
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
	f.IntVar(&o.MaxIterations, "max-iterations", o.MaxIterations,
		"cap on an iterative method's passes (default 10000, more on small graphs)")
}

// Flags defines every option.
func (s *Settings) Flags(f *pflag.FlagSet) {
	s.CrawlFlags(f)
	s.SolverFlags(f)
}
