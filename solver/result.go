package solver

import "time"

// Result is a ranking and the evidence for it.
type Result struct {
	// Ranks has an entry for each page. They sum to 1.
	Ranks []float64
	// Method is the one that produced the ranks; never [Auto].
	Method Method
	// Reason says why, if that is not the method that was asked for or begun.
	Reason string
	// ErrorBound is a limit on the L1 distance to the true ranks. At damping 1
	// there is none, and it is +Inf.
	ErrorBound float64
	// Tolerance is the bound that was aimed for, and Converged says that it was
	// met. At damping 1 it applies to the last step.
	Tolerance float64
	Converged bool
	// Iterations counts an iterative method's passes over the links.
	Iterations int
	// Memory is the most that the method's own matrices and vectors held, in bytes.
	Memory int64
	// Busy is the time spent solving, and Ready the moment when the ranks and
	// their bound stood. Neither includes validation.
	Busy  time.Duration
	Ready time.Time
	// Validation is nil if it was skipped.
	Validation *Validation
	// Graph is what the blocks of a [Stream] added up to. Otherwise it is nil.
	Graph *Graph
}

// Validation is the outcome of a plain power iteration that shares no code with the methods.
type Validation struct {
	// Start is [FromUniform], unless that would not have converged within its budget.
	Start Start
	// Converged is false if the iteration did not settle to the tolerance. It then confirms little.
	Converged  bool
	Iterations int
	// Difference is the L1 distance between the two rankings, and Agrees says
	// that their error bounds account for it.
	Difference float64
	Agrees     bool
	Took       time.Duration
}

// Start says where a validation began.
type Start string

// The starts.
const (
	FromUniform Start = "uniform" // It ranked the graph afresh.
	FromResult  Start = "result"  // It tested that the result is a fixed point.
)
