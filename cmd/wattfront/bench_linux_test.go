package main

import (
	"fmt"
	"math"
	"testing"

	"github.com/wattfront/wattfront/internal/fleettest"
)

func BenchmarkFront(b *testing.B) {
	const (
		referenceFront = "../../pareto/testdata/eed-40-front.csv"
		leastCost      = 121412.5355
	)

	for _, test := range []struct {
		name             string
		seeds            int
		args             []string
		hypervolume, inT float64
	}{
		{"exact-21-weights", 3, []string{"--solver", "exact", "--points", "0"}, 93.3, 0.25},
		{"exact-101-points", 3, []string{"--solver", "exact", "--points", "101"}, 99.6, 3},
		{"bsa", 10, nil, 98.9, 1},
		{"ecga", 1, []string{"--solver", "ecga"}, 97.5, 15},
	} {
		b.Run(test.name, func(b *testing.B) {
			var (
				worst                 usage
				slowest, dearest, gap float64
			)

			least := 100.0

			for seed := range test.seeds {
				t := measureT(b)
				r, used := timedSolve(b, append([]string{"eed-40", "--seed", fmt.Sprint(seed + 1)}, test.args...)...)

				worst = worst.worse(used)
				slowest = max(slowest, used.wall/t)
				dearest = max(dearest, r.Points[0].Cost)
				gap = max(gap, *r.WorstGap())
				least = min(least, 100*fleettest.HypervolumeShare(b, r.Places(), referenceFront))
			}

			worst.report(b)
			againstBaseline(b, "T", slowest, test.inT)
			atLeast(b, "%hypervolume", least, test.hypervolume)
			atMost(b, "%above-least-cost", math.Abs(percentAbove(dearest, leastCost)), 0.01)
			b.ReportMetric(ppm(gap), "gap-ppm")
		})
	}
}

func BenchmarkFourHundredUnits(b *testing.B) {
	path := writeCase(b, fleettest.Copies(b, "eed-40", 10, 0.05))

	b.Run("default", func(b *testing.B) {
		r := solveWithin(b, 4, 500, path)
		b.ReportMetric(ppm(*r.WorstGap()), "gap-ppm")
	})

	b.Run("exact-21-weights", func(b *testing.B) {
		r := solveWithin(b, 20, 500, path, "--solver", "exact", "--points", "0")
		atMost(b, "gap-ppm", ppm(*r.WorstGap()), 100)
	})
}
