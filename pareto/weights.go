package pareto

import (
	"context"

	"github.com/wattfront/wattfront/solvers"
)

// solveWeights solves the weights between the ends: every fourth, then every second,
// then the rest, so that each can start from its neighbours.
func (s *sweeper) solveWeights(ctx context.Context, ends scale) error {
	var waves [3][]job

	for k := 1; k < s.Weights-1; k++ {
		wave := s.waveOf(k)
		waves[wave] = append(waves[wave], s.weightJob(float64(k)/float64(s.Weights-1), ends))
	}

	for _, jobs := range waves {
		if err := s.addTrials(ctx, "Sweeping the weights", jobs); err != nil {
			return err
		}
	}

	return nil
}

// waveOf returns the wave of the k-th weight. As published there are no warm starts, so one wave will do.
func (s *sweeper) waveOf(k int) int {
	switch {
	case k%4 == 0 || s.Settings.AsPublished:
		return 0
	case k%2 == 0:
		return 1
	}

	return 2
}

func (s *sweeper) weightJob(w float64, ends scale) job {
	j := job{origin: FromWeight, weight: &w, effort: s.firstEffort()}

	if s.penaltyFactor != 0 {
		j.goal = solvers.Goal{CostWeight: w, EmissionWeight: (1 - w) * s.penaltyFactor}
		return j
	}

	j.goal = ends.normalised(w)
	j.offset = j.goal.Value(ends.best.Cost, ends.best.Emission)

	return j
}

// normalised is equation 11 of the BSA paper, less its constant part:
//
//	w·(cost - least cost) / cost span + (1 - w)·(emission - least emission) / emission span
func (s scale) normalised(w float64) solvers.Goal {
	return solvers.Goal{CostWeight: w / s.span.Cost, EmissionWeight: (1 - w) / s.span.Emission}
}
