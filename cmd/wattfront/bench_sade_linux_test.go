package main

import (
	"fmt"
	"math"
	"testing"

	"github.com/wattfront/wattfront/internal/fleettest"
)

// leastCostTrial is the cheapest dispatch that one process found on eed-40, and the CPU seconds that it took.
type leastCostTrial struct{ cost, cpu float64 }

// sadeTrial runs the baseline's self-adaptive differential evolution.
func sadeTrial(b *testing.B, evaluations, seed int) leastCostTrial {
	b.Helper()

	r := peer(b, "sade", evaluations, seed)
	if len(r.Points) == 0 {
		b.Fatal("the baseline gave no points")
	}

	least := math.Inf(1)
	for _, point := range r.Points {
		least = min(least, point[0])
	}

	return leastCostTrial{cost: least, cpu: r.CPU}
}

// bsaTrial runs BSA as published. Its time includes starting the program and proving the gap.
func bsaTrial(b *testing.B, evaluations, seed int) leastCostTrial {
	b.Helper()

	r, used := timedSolve(b, "eed-40", "--solver", "bsa", "--as-published", "--objective", "cost",
		"--evaluations", fmt.Sprint(evaluations), "--seed", fmt.Sprint(seed))

	return leastCostTrial{cost: r.Points[0].Cost, cpu: used.cpu}
}

// BenchmarkBSAAgainstSADE requires BSA as published to reach a lower mean cost than sade, in no more CPU time.
func BenchmarkBSAAgainstSADE(b *testing.B) {
	const (
		seeds           = 10
		sadeEvaluations = 500_000

		// BSA aims at this share of sade's time. The rest allows for the noise in both timings.
		timeShare = 0.9
	)

	if !hasBaseline(peerVariable) {
		fleettest.Unavailable(b, "it is only a comparison, and "+peerVariable+" does not name the baseline")
	}

	var sadeCost, sadeCPU, bsaCost, bsaCPU, bsaEvaluations float64
	for seed := 1; seed <= seeds; seed++ {
		sade := sadeTrial(b, sadeEvaluations, seed)

		// A pilot run, next to sade's and so under the same load, turns seconds into evaluations.
		// It charges the fixed cost of a process to them too, which errs against BSA.
		pilot := bsaTrial(b, sadeEvaluations, seed)
		evaluations := sadeEvaluations * timeShare * sade.cpu / pilot.cpu
		bsa := bsaTrial(b, int(evaluations), seed)

		sadeCost += sade.cost / seeds
		sadeCPU += sade.cpu
		bsaCost += bsa.cost / seeds
		bsaCPU += bsa.cpu
		bsaEvaluations += evaluations / seeds
	}

	b.ReportMetric(sadeCost, "sade-mean-cost")
	b.ReportMetric(bsaCost, "bsa-mean-cost")
	b.ReportMetric(bsaEvaluations, "bsa-evaluations")
	b.ReportMetric(bsaCPU/seeds, "cpu-s")
	atMost(b, "x-sade-cpu", bsaCPU/sadeCPU, 1)

	if bsaCost >= sadeCost {
		b.Errorf("BSA's mean cost of %.2f is not below sade's %.2f", bsaCost, sadeCost)
	}
}
