package pareto

import (
	"math"
	"slices"

	"github.com/wattfront/wattfront/solvers"
)

// bound says that no plan within a goal's limit has a value below least.
type bound struct {
	goal  solvers.Goal
	least float64
}

// on returns the lower bound that follows for another goal, or minus infinity if none does.
func (b bound) on(goal solvers.Goal) float64 {
	own := b.goal

	switch {
	case !admits(own.MaxCost, goal.MaxCost) || !admits(own.MaxEmission, goal.MaxEmission):
		return math.Inf(-1)
	case own.CostWeight == goal.CostWeight && own.EmissionWeight == goal.EmissionWeight:
		return b.least
	case goal.EmissionWeight == 0 && own.CostWeight > 0:
		return goal.CostWeight * b.isolate(own.CostWeight, own.EmissionWeight, goal.MaxEmission)
	case goal.CostWeight == 0 && own.EmissionWeight > 0:
		return goal.EmissionWeight * b.isolate(own.EmissionWeight, own.CostWeight, goal.MaxCost)
	}

	return math.Inf(-1)
}

// admits reports whether whatever keeps the inner limit keeps the outer too. Nil is no limit.
func admits(outer, inner *float64) bool {
	if outer == nil || inner == nil {
		return outer == nil
	}

	// Excess allows for rounding, and does so alike for either kind of limit.
	asBudget := solvers.Goal{MaxCost: outer}

	return asBudget.Excess(*inner, 0) == 0
}

// isolate bounds one objective, x, where the other, y, has a limit:
//
//	weight·x + otherWeight·y ≥ least  and  y ≤ most   give   x ≥ (least - otherWeight·most) / weight
func (b bound) isolate(weight, otherWeight float64, most *float64) float64 {
	if otherWeight == 0 {
		return b.least / weight
	}

	if most == nil {
		return math.Inf(-1)
	}

	other := otherWeight * *most
	rounding := 0x1p-50 * (math.Abs(b.least) + math.Abs(other))

	return (b.least - other - rounding) / weight
}

// ledger is the evidence of a run: every feasible plan seen, and every bound that none of them refutes.
// Whatever the run claims is read from here.
type ledger struct {
	plans  []Objectives
	bounds []bound
	// refuted is true once a bound has been dropped.
	refuted bool
}

// addPlan enters a feasible plan, and drops the bounds that it refutes.
func (l *ledger) addPlan(p Objectives) {
	l.plans = append(l.plans, p)
	l.bounds = slices.DeleteFunc(l.bounds, func(b bound) bool { return l.refutes(p, b) })
}

// addBound enters a solver's bound, if it gave one and no plan refutes it.
func (l *ledger) addBound(goal solvers.Goal, least *float64) {
	if least == nil {
		return
	}

	b := bound{goal, *least}
	if !slices.ContainsFunc(l.plans, func(p Objectives) bool { return l.refutes(p, b) }) {
		l.bounds = append(l.bounds, b)
	}
}

func (l *ledger) refutes(p Objectives, b bound) bool {
	if b.goal.VetBound(b.least, p.Cost, p.Emission) == nil {
		return false
	}

	l.refuted = true

	return true
}

// least returns the best lower bound on a goal's value, which may be minus infinity.
func (l *ledger) least(goal solvers.Goal) float64 {
	least := math.Inf(-1)
	for _, b := range l.bounds {
		least = max(least, b.on(goal))
	}

	return least
}

// best returns the plan seen that best meets a goal. There must be a plan.
func (l *ledger) best(goal solvers.Goal) Objectives {
	return slices.MinFunc(l.plans, func(a, b Objectives) int { return compareFor(goal, a, b) })
}

// gap returns the fraction by which a plan could beat p on any of the goals. It is infinite if that is unbounded.
func (l *ledger) gap(p Objectives, goals ...solvers.Goal) float64 {
	worst := 0.0
	for _, goal := range goals {
		worst = max(worst, l.gapOn(goal, p))
	}

	return worst
}

// gapOn measures from p to the nearest bound. Rounding can put a bound a little above p,
// and then it is trusted no more finely than that.
func (l *ledger) gapOn(goal solvers.Goal, p Objectives) float64 {
	own := goal.Value(p.Cost, p.Emission)

	nearest := math.Inf(1)
	for _, b := range l.bounds {
		nearest = min(nearest, math.Abs(own-b.on(goal)))
	}

	// No fraction of zero covers a shortfall, but one that is tiny beside the other plans' figures is rounding.
	if zero := l.rounding(goal); math.Abs(own) <= zero && own-l.least(goal) <= zero {
		return 0
	}

	return nearest / math.Abs(own)
}

// rounding returns the value below which a goal's figures cannot be told from zero.
func (l *ledger) rounding(goal solvers.Goal) float64 {
	size := 1.0
	for _, p := range l.plans {
		size = max(size, math.Abs(goal.Value(p.Cost, p.Emission)))
	}

	return sameness * size
}

// proves reports whether p is optimal for all of the goals.
func (l *ledger) proves(p Objectives, goals ...solvers.Goal) bool {
	return l.gap(p, goals...) <= ProvenGap
}
