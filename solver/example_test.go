package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/siterank/siterank/solver"
)

func triangle() *solver.Graph {
	return solver.NewGraph(3, []solver.Link{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 0}, {From: 2, To: 1}})
}

func ExampleSolve() {
	result, err := solver.Solve(context.Background(), triangle(), solver.DefaultOptions())
	if err != nil {
		log.Panic(err)
	}
	fmt.Printf("%.3f %v %v\n", result.Ranks, result.ErrorBound < 1e-10, result.Validation.Agrees)
	// Output: [0.388 0.397 0.215] true true
}

// Once a graph is factorised, a changed link costs one solve.
func ExampleFactorization_Relink() {
	factors, err := solver.Factorize(context.Background(), triangle(), solver.DefaultOptions())
	if err != nil {
		log.Panic(err)
	}
	result, err := factors.Relink(1, []int32{0, 2}, 2).Rank(nil)
	if err != nil {
		log.Panic(err)
	}
	fmt.Printf("%.3f\n", result.Ranks)
	// Output: [0.234 0.433 0.333]
}
