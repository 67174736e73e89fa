// Package analysis answers questions about a ranked graph: who matters, why,
// and what would change it.
package analysis

import (
	"fmt"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/agnivade/levenshtein"

	"github.com/siterank/siterank/internal/numeric/top"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/text/tabular"
	"github.com/siterank/siterank/internal/web/weburl"
	"github.com/siterank/siterank/solver"
)

// Subject is a ranked crawl or graph file. Its first page is the start page.
type Subject struct {
	*run.Run
	// Kept, if set, keeps the graph's factorisation for later questions.
	Kept *Kept
	// Note, if set, is told what was assumed about a page list or a pattern.
	Note    func(message string)
	outward func() *solver.Graph
	numbers func() map[string]int
}

// Of prepares a result for analysis.
func Of(r *run.Run) *Subject {
	return &Subject{Run: r, outward: sync.OnceValue(r.Graph.Reversed), numbers: sync.OnceValue(func() map[string]int {
		numbers := make(map[string]int, r.Graph.Pages())
		for page, name := range r.Graph.Names {
			numbers[name] = page
		}
		if site := r.LinkedSite(); site != nil {
			for from, end := range site.RedirectEnds() {
				if page, fetched := numbers[end]; fetched {
					numbers[from] = page
				}
			}
		}
		return numbers
	})}
}

func (s *Subject) notef(format string, args ...any) {
	if s.Note != nil {
		s.Note(fmt.Sprintf(format, args...))
	}
}

// Targets returns the pages that a page links to, in rising order. Do not change them.
func (s *Subject) Targets(page int) []int32 { return s.outward().Into(page) }

// original returns the page that gets the rank sent to a page: another one if that is a folded twin.
func (s *Subject) original(page int) int {
	if s.Graph.Twins == nil {
		return page
	}
	return int(s.Graph.Twins.Original[page])
}

// folded moves the teleport weight of each folded twin to its original.
func (s *Subject) folded(weights []float64) []float64 {
	for page, weight := range weights {
		if original := s.original(page); original != page {
			weights[original] += weight
			weights[page] = 0
		}
	}
	return weights
}

// teleportWeights are the user's, or else the graph's own. Nil weighs all pages alike.
func (s *Subject) teleportWeights() []float64 {
	if s.Settings.Solve.Teleport != nil {
		return s.Settings.Solve.Teleport
	}
	return s.Graph.Teleport
}

// InputError is a question that cannot be answered as it was put.
type InputError struct{ error }

func (e InputError) Unwrap() error { return e.error }

func inputf(format string, args ...any) error { return InputError{fmt.Errorf(format, args...)} }

// Lookup finds a page by its name, by a URL that redirects to it, by another
// spelling of its URL, or by its path alone.
func (s *Subject) Lookup(name string) (page int, found bool) {
	page, found = s.numbers()[s.known(name)]
	return page, found
}

// known returns the spelling under which a name is a page or a redirect, or "".
func (s *Subject) known(name string) string {
	if _, found := s.numbers()[name]; found {
		return name
	}
	for _, spelling := range s.spellings(name) {
		if _, found := s.numbers()[spelling]; found {
			return spelling
		}
	}
	return ""
}

func (s *Subject) spellings(name string) []string {
	composed := norm.NFC.String(name)
	spellings := []string{name, composed, tabular.Unguarded(composed)}
	if strings.Contains(name, "://") && strings.HasPrefix(s.Graph.Names[0], "/") {
		spellings = append(spellings, weburl.Path(composed))
	}
	if origin := weburl.Origin(s.Graph.Names[0]); strings.HasPrefix(origin, "http") && strings.Contains(origin, "://") && name != "" {
		for _, ref := range []string{name, composed, "//" + composed} {
			if url, ok := weburl.NewBase(origin + "/").Resolve(ref); ok {
				if s.Settings.Crawl.Render {
					url += weburl.RouteOf(ref)
				}
				spellings = append(spellings, weburl.Tracking(s.Settings.Crawl.StripParams).Strip(url))
			}
		}
	}
	return spellings
}

// Find is Lookup with an error that names the nearest matches.
func (s *Subject) Find(name string) (int, error) {
	if page, found := s.Lookup(name); found {
		return page, nil
	}
	wanted := strings.ToLower(name[:min(len(name), 300)])
	distances := make([]float64, s.Graph.Pages())
	for page, other := range s.Graph.Names {
		if other = strings.ToLower(other[:min(len(other), 300)]); !strings.Contains(wanted, "://") && strings.Contains(other, "://") {
			other = weburl.Path(other)
		}
		if distances[page] = -float64(levenshtein.ComputeDistance(wanted, other)); strings.Contains(other, wanted) {
			distances[page] /= 100
		}
	}
	var nearest []string
	for _, page := range top.Highest(distances, 3) {
		nearest = append(nearest, s.Graph.Names[page])
	}
	return 0, inputf("no page is named %q; the nearest are %s", name, strings.Join(nearest, ", "))
}
