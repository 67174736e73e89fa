package analysis

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/siterank/siterank/internal/dev/testenv"
	"github.com/siterank/siterank/internal/run"
	"github.com/siterank/siterank/internal/run/settings"
	"github.com/siterank/siterank/layers"
	"github.com/siterank/siterank/solver"
)

// hub is a page with many leaves that link back, the last of which is named "target".
func hub(t *testing.T, leaves int) *Subject {
	var text strings.Builder
	for leaf := range leaves {
		fmt.Fprintf(&text, "hub leaf%d\nleaf%[1]d hub\n", leaf)
	}
	text.WriteString("hub target\ntarget hub\n")
	g, err := layers.Read(strings.NewReader(text.String()), layers.ReadOptions{})
	testenv.Check(t, err)
	r := &run.Run{Settings: settings.Default(), Graph: g}
	testenv.Check(t, r.Rerank(t.Context()))
	return Of(r)
}

type countingSystem struct {
	linear
	solves int
}

func (c *countingSystem) Solve(v []float64) []float64 {
	c.solves++
	return c.linear.Solve(v)
}

func TestBoostDoesNotTryEveryPageThatTies(t *testing.T) {
	s := hub(t, 20_000)
	d, err := s.edit(Edits{Boost: "target"})
	testenv.Check(t, err)
	o := s.Settings.Solve
	o.Teleport = d.teleport()
	factors, err := solver.Factorize(t.Context(), s.Graph.Graph, o)
	testenv.Check(t, err)
	system := &countingSystem{linear: factors}
	_, best := d.bestLink(t.Context(), system, s.Graph.Pages()-1, o)
	if system.solves > 30 || !strings.HasPrefix(best.From, "leaf") || best.Rank <= best.RankBefore || d.Summary.Warnings != nil {
		t.Errorf("%d solves for %+v; %v", system.solves, best, d.Summary.Warnings)
	}
}

func TestOneQuestionIteratesAndAServerKeepsItsFactors(t *testing.T) {
	s, edits := hub(t, 1000), Edits{Boost: "target", BoostLinks: 1}
	once, err := s.WhatIf(t.Context(), edits)
	testenv.Check(t, err)
	s.Kept = new(Kept)
	first, err := s.WhatIf(t.Context(), edits)
	testenv.Check(t, err)
	kept := s.Kept.factors
	_, err = s.WhatIf(t.Context(), edits)
	testenv.Check(t, err)
	if once.Solver.Method == solver.Factored || first.Solver.Method != solver.Factored || kept == nil || s.Kept.factors != kept {
		t.Errorf("by %s and then %s", once.Solver.Method, first.Solver.Method)
	}
	if math.Abs(once.Boosts[0].Rank-first.Boosts[0].Rank) > 1e-12 {
		t.Errorf("boosts %+v and %+v", once.Boosts, first.Boosts)
	}
}
