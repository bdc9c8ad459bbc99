package pareto_test

import (
	"context"
	"fmt"

	"github.com/wattfront/wattfront/dispatch/cases"
	"github.com/wattfront/wattfront/pareto"
	"github.com/wattfront/wattfront/solvers/exact"
)

func ExampleSweep() {
	c, _ := cases.Named("eed-6")
	front, err := pareto.Sweep(context.Background(), c, pareto.Config{Solver: exact.Solver{}, Weights: 21, Points: 41})
	if err != nil {
		fmt.Println(err)
		return
	}
	best := front.Points[front.Compromise]
	fmt.Printf("%.0f %s and %.0f %s\n", best.Cost, c.CostUnit, best.Emission, c.EmissionUnit)
	// Output: 64784 $/h and 1289 lb/h
}
