package pareto

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers"
)

// A goal that leaves an objective out may have many optima, of which only one is not dominated.

// settleTies solves the first trials again from the best points so far, with the other objective settling ties.
func (s *sweeper) settleTies(ctx context.Context, count int) error {
	if s.Settings.AsPublished {
		return nil
	}

	if s.pacing.BreaksTies {
		return s.settleCost(ctx, count)
	}

	again := slices.Clone(s.trialJobs[:count])
	for k := range again {
		again[k].effort = s.firstEffort()
		again[k].goal = withTieBreak(again[k].goal, s.trials[k].Objectives)
	}

	trials, err := s.solve(ctx, "Refining the ends", again)
	if err != nil {
		return err
	}

	for k, t := range trials {
		if improves(s.trialJobs[k].goal, t.Objectives, s.trials[k].Objectives) {
			s.supersede(k, t)
		}
	}

	return nil
}

// settleCost finds the cheapest plan that is as clean as a trial whose goal leaves cost out. That is
// lexicographic optimisation. It is a proof too, since every gap speaks of the cost at a point's emission.
func (s *sweeper) settleCost(ctx context.Context, count int) error {
	const rounding = 3e-11

	k := slices.IndexFunc(s.trialJobs[:count], func(j job) bool { return j.goal.CostWeight == 0 && j.effort != draft })
	if k < 0 {
		return nil
	}

	first := s.trials[k].Objectives

	second := s.trialJobs[k]
	second.goal = capped(first.Emission + rounding*math.Abs(first.Emission)).goal
	if s.Question == nil { // the gap of a front's cleanest point is in emission alone
		second.effort = usual
	}

	trials, err := s.solve(ctx, "Settling the ties", []job{second})
	if err != nil {
		return err
	}

	isAsClean := second.goal.Excess(trials[0].Cost, trials[0].Emission) == 0
	if isAsClean && first.Cost-trials[0].Cost > ProvenGap/10*math.Abs(first.Cost) {
		s.supersede(k, trials[0])
	}

	return nil
}

// tieBreak is the weight, relative to its size, of the objective that only settles ties.
const tieBreak = 1e-6

// withTieBreak gives the objective that a goal leaves out a small weight, for plans near the given one.
func withTieBreak(goal solvers.Goal, near Objectives) solvers.Goal {
	small := cmp.Or(tieBreak*math.Abs(goal.Value(near.Cost, near.Emission)), tieBreak)

	switch {
	case goal.CostWeight == 0 && near.Cost != 0:
		goal.CostWeight = small / math.Abs(near.Cost)
	case goal.EmissionWeight == 0 && near.Emission != 0:
		goal.EmissionWeight = small / math.Abs(near.Emission)
	}

	return goal
}

// improves reports whether a meets a goal better than b, or as well and is
// clearly better in the other objective.
func improves(goal solvers.Goal, a, b Objectives) bool {
	excessA := goal.Excess(a.Cost, a.Emission)
	excessB := goal.Excess(b.Cost, b.Emission)
	valueA := goal.Value(a.Cost, a.Emission)
	valueB := goal.Value(b.Cost, b.Emission)

	switch {
	case excessA != excessB:
		return excessA < excessB
	case below(valueA, valueB):
		return true
	case below(valueB, valueA):
		return false
	}

	clearlyBelow := func(x, y float64) bool { return x < y-10*tieBreak*math.Abs(y) }

	return clearlyBelow(a.Cost, b.Cost) || clearlyBelow(a.Emission, b.Emission)
}
