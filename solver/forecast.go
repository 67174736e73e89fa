package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"
	"time"
)

// [Auto] factorises behind a stream only while that promises the ranks sooner
// than an iteration would. Both promises are worked out from times measured on
// this machine, and the iteration's by running it on the pages so far.

// A graph of up to this many pages is solved within milliseconds by any method.
// It stays with the algebraic one, so its ranks never depend on the clock.
const smallGraph = 600

// forecast holds what Auto has measured.
type forecast struct {
	// lastSent is when the block before was ready, and perPage the crawl's recent pace.
	lastSent time.Time
	perPage  time.Duration

	// measuredAt is the number of pages at the last trial of the iteration.
	measuredAt int
	// perLink is that iteration's time for each link and page of the graph, and perStep the same for one pass.
	perLink, perStep float64 // seconds
}

// schedule says how much time an algebraic method has. Its zero value sets no limit.
type schedule struct {
	// perPage is the time that the crawl takes for a page.
	perPage  time.Duration
	deadline time.Time
	// largestCore is the size above which a solve with the core takes longer than the iteration.
	largestCore int
}

// allows reports an error unless a core of the given size is worth having, and can be inverted in time.
func (s schedule) allows(core int) error {
	if err := s.checkSize(core); err != nil {
		return err
	}
	if s.deadline.IsZero() {
		return nil
	}
	return s.hasTimeFor(inversionTime(core))
}

func (s schedule) hasTimeFor(work time.Duration) error {
	if s.deadline.IsZero() || time.Until(s.deadline) >= work {
		return nil
	}
	return givenUp("it could not keep up with the crawl")
}

func (s schedule) checkSize(core int) error {
	if s.largestCore > 0 && core > s.largestCore {
		return givenUp(fmt.Sprintf("the links are too tangled: with a dense core of about %d pages, iterating is faster", core))
	}
	return nil
}

// inversionTime predicts the 2n³ operations of a dense inversion.
func inversionTime(nodes int) time.Duration {
	n := float64(nodes)
	return seconds(2 * n * n * n / flopsPerSecond())
}

// flopsPerSecond times a small product, once. The best of three passes over a busy moment.
var flopsPerSecond = sync.OnceValue(func() float64 {
	const n = 336
	a, c := matrix{}.reshape(n, n), matrix{}.reshape(n, n)
	best := time.Hour
	for range 3 {
		start := time.Now()
		c.product(1, a, a, 1)
		best = min(best, time.Since(start))
	}
	return 2 * n * n * n / max(best, time.Microsecond).Seconds()
})

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

// isChoosing reports that Auto is still with the algebraic method, and may leave it for the sake of time.
func (s *stream) isChoosing() bool {
	return s.options.Method == Auto && s.exact != nil && s.pages() > smallGraph
}

// tryIteration measures the iteration each time the graph has doubled. That keeps its start warm, too.
func (s *stream) tryIteration(ctx context.Context) error {
	const mostPasses, beyondThem, passesToSetUp = 300, 10, 8
	if s.pages() < 2*s.forecast.measuredAt {
		return nil
	}
	trial := s.iterating()
	trial.MaxIterations, trial.OnIteration = mostPasses, nil
	s.history.join()
	s.checkpoint = checkpoint{}
	start := time.Now()
	result, err := s.iterate(ctx, trial)
	if err != nil {
		return err
	}
	f := &s.forecast
	perStep := max(time.Since(start), time.Microsecond).Seconds() / float64(s.size()*(result.Iterations+passesToSetUp))
	// The crawl may have taken the processors from a trial, so the fastest pass so far counts.
	f.perStep = min(perStep, cmp.Or(f.perStep, perStep))
	f.perLink = f.perStep * float64(result.Iterations+passesToSetUp)
	if !result.Converged {
		f.perLink *= beyondThem
	}
	f.measuredAt = s.pages()
	s.estimate, s.iterated = result.Ranks, result.Method
	return nil
}

func (s *stream) size() int { return s.history.links + s.pages() }

// patience is the longest wait after the last page at which the algebraic method is still the better choice.
func (s *stream) patience(expected int) time.Duration {
	growth := float64(s.pages()+expected) / float64(s.pages())
	// The margin is for the noise in so short a time, and for the algebraic method's smaller error.
	return seconds(1.25*s.forecast.perLink*float64(s.size())*growth) + time.Millisecond
}

// scheduleFor lets the work on a block take three quarters of the time that the
// crawl has left. The rest is a margin for a crawl that speeds up.
func (s *stream) scheduleFor(block Block) schedule {
	if !s.isChoosing() {
		return schedule{}
	}
	patience := s.patience(block.Expected)
	// A solve reads each entry of the core once, as a pass does each link.
	due := schedule{perPage: s.forecast.perPage, largestCore: max(smallGraph, int(math.Sqrt(patience.Seconds()/s.forecast.perStep)))}
	if !block.Sent.IsZero() {
		left := due.perPage * time.Duration(block.Expected)
		due.deadline = block.Sent.Add(left*3/4 + patience)
	}
	return due
}

// notePace believes a faster pace sooner than a slower one, as that errs toward being ready in time.
func (f *forecast) notePace(block Block) {
	if !f.lastSent.IsZero() && len(block.Shares) > 0 {
		pace := max(1, block.Sent.Sub(f.lastSent)/time.Duration(len(block.Shares)))
		if f.perPage == 0 {
			f.perPage = pace
		}
		f.perPage = (2*f.perPage + min(pace, 2*f.perPage)) / 3
	}
	f.lastSent = block.Sent
}

// checkProspects gives up once the core, as far as it is known, could not be
// inverted in time, or would be slower to solve with than the iteration.
func (s *stream) checkProspects(expected int, due schedule) error {
	f, isFactored := s.exact.inverse.(*factors)
	if !isFactored || f.core != nil {
		return nil
	}
	core, patience := len(f.candidates), s.patience(expected)
	if err := due.checkSize(core); err != nil {
		return err
	}
	// The core grows with the site, though mostly more slowly.
	core = int(float64(core) * math.Sqrt(float64(s.pages()+expected)/float64(s.pages())))
	if due.perPage > 0 && inversionTime(core) > due.perPage*time.Duration(longestLead(core))+patience {
		return givenUp(fmt.Sprintf("it could not keep up with the crawl, with a dense core of about %d pages to invert", core))
	}
	return nil
}

// checkWorkLeft gives up at the end of a stream if iterating beats finishing the factors.
func (s *stream) checkWorkLeft() error {
	const stepsPerElimination = 4 * dearestInStream
	left := s.exact.inverse.unfinished()
	eliminating := seconds(s.forecast.perStep * float64(left*stepsPerElimination))
	if left > smallCore && eliminating+inversionTime(left) > s.patience(0) {
		return givenUp(fmt.Sprintf("the crawl ended with %d pages still to factorise", left))
	}
	return nil
}

// hasTimeToRefresh reports that Auto's estimate would be refreshed well before the last page.
func (s *stream) hasTimeToRefresh(block Block) bool {
	if s.options.Method != Auto || s.forecast.perPage == 0 {
		return true
	}
	end := block.Sent.Add(s.forecast.perPage * time.Duration(block.Expected))
	return time.Until(end) > 2*s.patience(0)
}
