package main

import (
	"slices"
	"testing"

	"github.com/wattfront/wattfront/internal/fleettest"
)

// The times of real systems are CPU times, so that a second core flatters none of them.

// measureSystemM returns the CPU time of the MILP for one point, to a gap of 0.5%.
func measureSystemM(b *testing.B, path string) float64 {
	b.Helper()

	seconds, _ := measureM(b, path, "--gap", "5e-3")

	return seconds
}

func percentAbove(value, best float64) float64 { return 100 * (value/best - 1) }

func BenchmarkRTSFront(b *testing.B) {
	const cheapest, cleanest = 1_472_595.10, 24_412.68 // the best known

	compileHiGHS(b)

	path := publicFile(b, "rts-gmlc/as-cases/rts-summer.json")
	m := measureSystemM(b, path)

	r, used := timedSolve(b, path)
	first, _ := timeFirstFront(b, path)

	used.report(b)
	againstBaseline(b, "M", used.cpu/m, 1.5)
	atMost(b, "MB", used.megabytes, 1024)
	b.ReportMetric(first, "first-front-s")
	againstBaseline(b, "first-front-M", first/m, 0.2)
	atLeast(b, "points", float64(len(r.Points)), 39)
	atMost(b, "%above-cheapest", percentAbove(r.Points[0].Cost, cheapest), 0.5)
	atMost(b, "%above-cleanest", percentAbove(r.Points[len(r.Points)-1].Emission, cleanest), 1)
	atMost(b, "%median-gap", median(gapsInPercent(r)), 2.5)
	b.ReportMetric(slices.Max(gapsInPercent(r)), "%largest-gap")
}

// BenchmarkSystemLeastCost sets each system's cheapest plan against the best known.
func BenchmarkSystemLeastCost(b *testing.B) {
	compileHiGHS(b)

	for _, system := range []struct {
		name, file string
		best       float64
		// These are the limits, in percent and in T.
		above, gap, inT float64
	}{
		{"rts-winter", "rts-gmlc/as-cases/rts-winter.json", 521_271.93, 1, 2.5, 40},
		{"rts_gmlc-2020-07-06", "pglib-uc/rts_gmlc/2020-07-06.json", 3_729_194.92, 0.3, 1.5, 40},
		{"ca", "pglib-uc/ca/2014-09-01_reserves_3.json", 48_407.906, 0.3, 1.5, 40},
		{"rts_gmlc-2020-01-27", "pglib-uc/rts_gmlc/2020-01-27.json", 1_230_475.37, 1, 1.5, 100},
		{"ferc", "pglib-uc/ferc/2015-01-01_hw.json", 41_483_157.10, 1, 1.5, 100},
		{"case2000_goc", "pglib-opf/pglib_opf_case2000_goc.m", 943_643.970, 1e-4, 1e-4, 5},
	} {
		b.Run(system.name, func(b *testing.B) {
			t := measureT(b)
			r, used := timedSolve(b, publicFile(b, system.file), "--network", "--objective", "cost")

			used.report(b)
			againstBaseline(b, "T", used.cpu/t, system.inT)
			atMost(b, "MB", used.megabytes, 2048)
			atMost(b, "%above-best", percentAbove(r.Points[0].Cost, system.best), system.above)
			atMost(b, "%gap", gapsInPercent(r)[0], system.gap)
		})
	}
}

func BenchmarkSciGRID(b *testing.B) {
	compileHiGHS(b)

	args := []string{"import", publicFile(b, "pypsa/scigrid-de"), "--print"}
	for _, factor := range []string{"Brown Coal=1.1", "Hard Coal=0.85", "Oil=0.8", "Gas=0.4", "*=0"} {
		args = append(args, "--emission-factor", factor)
	}

	imported, _ := measure(b, 0, args...)
	path := writeFile(b, "scigrid.json", imported)
	m := measureSystemM(b, path)

	b.Run("least-cost", func(b *testing.B) {
		_, used := timedSolve(b, path, "--objective", "cost")
		used.report(b)
		againstBaseline(b, "M", used.cpu/m, 2)
	})

	b.Run("front", func(b *testing.B) {
		r, used := timedSolve(b, path)
		used.report(b)
		againstBaseline(b, "M", used.cpu/m, 15)
		atMost(b, "gap-ppm", ppm(*r.WorstGap()), 10)
		fleettest.Near(b, "the least emission", r.Points[len(r.Points)-1].Emission, 97467.608, 1e-6)
	})
}

func BenchmarkBuiltInSystem(b *testing.B) {
	compileHiGHS(b)

	r := solveWithin(b, 5, 400, "invented-15")
	b.ReportMetric(median(gapsInPercent(r)), "%median-gap")
	b.ReportMetric(slices.Max(gapsInPercent(r)), "%largest-gap")
}
