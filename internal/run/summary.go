package run

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/siterank/siterank/solver"
)

// Summary says how ranks came about. It is saved with a run.
type Summary struct {
	Solver     Solver      `json:"solver"`
	Validation *Validation `json:"validation,omitempty"`
	// CrawlSeconds runs from the first request to the last page.
	CrawlSeconds float64  `json:"crawl_seconds,omitempty"`
	Warnings     []string `json:"warnings,omitempty"`
}

// Solver describes the solve.
type Solver struct {
	Method solver.Method `json:"method"`
	// Reason says why another method took over.
	Reason  string  `json:"reason,omitempty"`
	Damping float64 `json:"damping"`
	// ErrorBound is null at damping 1, where there is none.
	ErrorBound *float64 `json:"error_bound"`
	Tolerance  float64  `json:"tolerance"`
	Converged  bool     `json:"converged"`
	Iterations int      `json:"iterations,omitempty"`
	// FixedIterations is set if the user chose their number, and so did not ask for convergence.
	FixedIterations bool    `json:"fixed_iterations,omitempty"`
	MemoryBytes     int64   `json:"memory_bytes"`
	SolveSeconds    float64 `json:"solve_seconds"`
	TailSeconds     float64 `json:"tail_seconds"`
}

// Validation describes the independent check.
type Validation struct {
	Method       solver.Method `json:"method"`
	Converged    bool          `json:"converged"`
	Iterations   int           `json:"iterations"`
	L1Difference float64       `json:"l1_difference"`
	Agrees       bool          `json:"agrees"`
	// Start and Seconds are missing in a run from before they were recorded.
	Start   solver.Start `json:"start,omitempty"`
	Seconds float64      `json:"seconds,omitempty"`
}

// Summarize describes a solve whose last page arrived at the given moment.
func Summarize(r *solver.Result, damping float64, lastPage time.Time) Summary {
	s := Summary{Solver: Solver{
		Method: r.Method, Reason: r.Reason, Damping: damping, Tolerance: r.Tolerance, Converged: r.Converged,
		Iterations: r.Iterations, MemoryBytes: r.Memory,
		SolveSeconds: r.Busy.Seconds(), TailSeconds: r.Ready.Sub(lastPage).Seconds(),
	}}
	if bound := r.ErrorBound; !math.IsInf(bound, 0) && !math.IsNaN(bound) {
		s.Solver.ErrorBound = &bound
	}
	if v := r.Validation; v != nil {
		s.Validation = &Validation{
			Method: solver.Power, Converged: v.Converged, Iterations: v.Iterations, L1Difference: v.Difference, Agrees: v.Agrees,
			Start: v.Start, Seconds: v.Took.Seconds(),
		}
	}
	return s
}

// Err says why the ranks cannot be relied on, if so.
func (s *Summary) Err() error {
	switch {
	case !s.Solver.Converged && !s.Solver.FixedIterations:
		return fmt.Errorf("%s did not converge in %d iterations, so the ranks are inexact: raise --max-iterations or try another --method",
			s.Solver.Method, s.Solver.Iterations)
	case s.Validation != nil && !s.Validation.Agrees:
		return errors.New("the ranks failed their independent check: try another --method, and report this as a bug")
	}
	return nil
}
